# Upright stalks with ears, which roll in waves.
density: 130
height: 0.95
width: 0.007
variation: 0.16
color: [0.62, 0.52, 0.22]
tip_color: [0.9, 0.75, 0.4]
color_variation: 0.2
head: 2.8
droop: 12
clump_size: 1.2
clump_lean: 4
downhill: 0.2
half_speed: 12
sway: 0.5
frequency: 0.8
flutter: 0.12
