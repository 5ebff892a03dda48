# A lock or a plait. With a model, its cards are the cloth.
rope: {length: 0.5, nodes: 12, width: 0.03}
density: 0.6
bend: 0.3
damping: 2
turbulence: 0.4
eddy_size: 0.4
thickness: 0.01
color: [0.25, 0.16, 0.1]
