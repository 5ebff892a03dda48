# Ferns, grass and other plants whose fronds rise from the ground.
mode: pivot
bake: {shape: plant}
sway: {amount: 0.25, half_speed: 11, frequency: 1.4, damping: 0.25, bend: 1.6}
leaves: {movement: 0.9, flutter: 1, bend: 2, density: 2, high_density: 1.4, stiffness: 0.55}
