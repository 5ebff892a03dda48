# Banners and sails. They swing from the top, and ripples run through them.
mode: pivot
bake: {shape: hanging}
sway: {amount: 0.8, half_speed: 10, frequency: 1.2, damping: 0.3, bend: 1.4, turbulence: 0.12, leaf_lag: 0, pendulum: true}
leaves: {movement: 0.3, flutter: 1.6, bend: 1.3, density: 0.7, high_density: 0.8, stiffness: 0.15, scroll: 0.4}
