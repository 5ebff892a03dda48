# Stiff inside, and free at the tips.
mode: pivot
bake: {shape: beard}
sway: {amount: 0, half_speed: 9, frequency: 2.5, damping: 0.45}
leaves: {movement: 1.6, flutter: 0.8, bend: 3, density: 10, high_density: 6, stiffness: 0.4, scroll: 0.1, flip_distance: 1}
