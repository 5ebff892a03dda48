# A flag or a bed sheet.
density: 0.16
shear: 40
bend: 0.8
color: [0.72, 0.16, 0.14]
