# A plant whose vertex colours are painted for the wind.
mode: vertex_color
bake: {shape: plant}
sway: {amount: 0.3, frequency: 0.7, damping: 0.2}
