# A shrub, or a flower with a stem that carries its leaves.
mode: skeleton
bake: {shape: plant}
sway: {amount: 0.48, half_speed: 12, frequency: 1.1, damping: 0.22, bend: 1.8}
leaves: {movement: 1, flutter: 1.6, bend: 1.4, density: 3, high_density: 1.5, stiffness: 0.6}
branches: {lean: 40, bounce: 14, frequency: 1.6}
