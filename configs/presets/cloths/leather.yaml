# Heavy and stiff: a few broad folds.
density: 1.4
stretch: 50000
shear: 5000
bend: 40
damping: 1.5
turbulence: 0.1
friction: 0.6
color: [0.42, 0.26, 0.15]
