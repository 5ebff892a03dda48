# Heavy and quite limp. With a grid or a model, it is mail.
rope: {length: 2, width: 0.035}
density: 40
stretch: 1e7
shear: 0
bend: 0
damping: 0.2
turbulence: 0
color: [0.35, 0.36, 0.38]
