# A young tree or a tall cane, from 2.5 to 5 m.
mode: skeleton
bake: {shape: plant}
sway: {amount: 0.32, frequency: 0.7, damping: 0.18}
leaves: {movement: 0.9, flutter: 1.5, bend: 1.4, density: 2, high_density: 1.2, stiffness: 0.5}
branches: {lean: 38, bounce: 10, frequency: 1.1}
