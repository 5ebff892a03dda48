# Light and limp: it flies in the faintest wind, in many small ripples.
density: 0.05
shear: 8
bend: 0.15
eddy_size: 0.7
color: [0.93, 0.72, 0.25]
