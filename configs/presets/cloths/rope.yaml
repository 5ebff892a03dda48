# Give it a rope.end to tie it at both ends.
rope: {length: 2, width: 0.025}
density: 10
stretch: 1e7
bend: 5
turbulence: 0.1
color: [0.62, 0.5, 0.33]
