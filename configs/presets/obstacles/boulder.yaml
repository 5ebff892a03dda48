shape: sphere
size: [4, 3, 3.5]
