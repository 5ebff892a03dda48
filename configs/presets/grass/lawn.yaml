# Short, dense and even.
density: 700
height: 0.1
width: 0.007
variation: 0.25
color: [0.25, 0.42, 0.13]
tip_color: [0.42, 0.6, 0.2]
color_variation: 0.2
droop: 30
clump_size: 0.25
clump_lean: 12
half_speed: 18
sway: 0.2
frequency: 3
distance: 40
