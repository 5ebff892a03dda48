# A column that rises from a small fire, and spreads as it cools.
shape: disc
extent: 0.3
rate: 30
lifetime: 5
lifetime_variation: 0.3
velocity: [0, 1, 0]
spread: 0.2
gravity: -1.3
drag: 1.2
ambient: 0.6
vorticals: 0.5
turbulence: {calm: 0.5, calm_size: 1, windy: 1.8, windy_size: 2}
size: 0.35
end_size: 2.2
size_variation: 0.3
color: [0.3, 0.29, 0.28]
end_color: [0.66, 0.66, 0.68]
opacity: 0.35
fade_in: 0.1
fade_out: 0.85
update: |
  angle += (trait(1) - 0.5) * dt;
