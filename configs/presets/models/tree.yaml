# A full-grown tree, from 5 to 14 m: slow and stiff, with branches that feel their own wind.
mode: skeleton
bake: {shape: plant}
sway: {amount: 0.3, frequency: 0.45, damping: 0.15, bend: 2.2, per_branch: true}
leaves: {movement: 0.9, flutter: 1.5, bend: 1.4, density: 1.5, high_density: 1, stiffness: 0.5}
branches: {lean: 35, bounce: 9, frequency: 0.8}
