# Sparks that ride up from a fire, and cool.
shape: disc
extent: 0.4
rate: 40
lifetime: 2.5
lifetime_variation: 0.7
velocity: [0, 1.8, 0]
spread: 1
gravity: -1.5
drag: 1.8
vorticals: 1
turbulence: {calm: 1.4, calm_size: 0.6, windy: 3, windy_size: 1.2}
draw: streak
streak: 0.03
size: 0.025
size_variation: 0.4
color: [1, 0.8, 0.3]
end_color: [0.95, 0.2, 0.03]
glow: 1
fade_out: 0.4
