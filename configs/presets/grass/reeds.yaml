# Tall and stiff, with dark heads.
density: 60
height: 1.7
width: 0.014
variation: 0.35
color: [0.3, 0.44, 0.2]
tip_color: [0.5, 0.46, 0.27]
head: 2
droop: 10
clump_size: 1
clump_lean: 12
downhill: 0.1
half_speed: 18
sway: 0.45
frequency: 0.55
flutter: 0.1
