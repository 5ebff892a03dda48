# Short cards on a skin. The masks hold true lengths, so the bend stays at 1.
mode: pivot
bake: {shape: fur}
sway: {amount: 0, half_speed: 9, frequency: 3, damping: 0.5}
leaves: {movement: 1.8, flutter: 1, bend: 1, density: 12, high_density: 8, stiffness: 0.6, scroll: 0.08, flip_distance: 1}
