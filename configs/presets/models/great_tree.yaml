# A tree over 14 m. The trunk hardly gives, and the branches do the moving.
mode: skeleton
bake: {shape: plant}
sway: {amount: 0.12, frequency: 0.25, damping: 0.15, bend: 2.6, per_branch: true}
leaves: {movement: 0.8, flutter: 1.5, bend: 1.4, density: 0.8, high_density: 0.6, stiffness: 0.5}
branches: {lean: 26, bounce: 7, frequency: 0.5}
