# Long hair, measured from the scalp.
mode: pivot
bake: {shape: hair}
sway: {amount: 0, half_speed: 9, frequency: 1.8, damping: 0.35}
leaves: {movement: 3, flutter: 0.4, bend: 1.4, density: 4, high_density: 3, stiffness: 0.25, scroll: 0.18, flip_distance: 2}
