# Low puffs that the wind drags along the ground.
shape: disc
extent: 6
rate: 40
lifetime: 4
lifetime_variation: 0.4
velocity: [0, 0.5, 0]
spread: 0.4
drag: 1.5
turbulence: {calm: 0.3, calm_size: 1.5, windy: 2, windy_size: 3}
size: 0.5
end_size: 2
size_variation: 0.4
color: [0.72, 0.62, 0.47]
opacity: 0.2
fade_in: 0.2
fade_out: 0.6
