# Takes the edge off the wind.
size: [1, 2, 10]
porosity: 0.4
