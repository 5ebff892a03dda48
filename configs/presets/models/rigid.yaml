# Rocks, props and bodies, which the wind does not move.
bake: {shape: rigid}
sway: {amount: 0}
