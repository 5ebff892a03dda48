# Wiry, bleached tussocks.
density: 150
height: 0.42
width: 0.009
variation: 0.55
color: [0.48, 0.43, 0.22]
tip_color: [0.8, 0.73, 0.48]
color_variation: 0.35
droop: 42
clump_size: 0.5
clump_lean: 40
half_speed: 9
flutter: 0.6
