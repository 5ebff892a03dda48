# Gathers out of the air, from the ground up.
mode: reverse
points: 30000
pattern: sweep
roughness: 0.15
duration: 4
edge: 0.04
char_color: [0.1, 0.35, 0.45]
glow: 0.8
glow_color: [0.25, 0.75, 0.9]
particles: {size: 0.012, color: [0.15, 0.6, 0.9], blend: 0.7, glow: 1}
gather: {distance: 1.1}
