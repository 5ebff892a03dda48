# Light cloth that hangs from a character, and lifts even at a walk.
mode: pivot
bake: {shape: hanging}
sway: {amount: 0.9, half_speed: 5, frequency: 2, damping: 0.45, bend: 1.3, turbulence: 0.12, leaf_lag: 0, pendulum: true}
leaves: {movement: 0.4, flutter: 1.8, bend: 1.3, density: 1.6, high_density: 1.2, stiffness: 0.15, scroll: 0.4, flip_distance: 3}
