# A sail, a tent or a heavy banner.
density: 0.45
shear: 300
bend: 4
eddy_size: 1.6
color: [0.85, 0.8, 0.68]
