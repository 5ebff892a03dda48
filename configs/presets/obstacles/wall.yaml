# Solid, and across a wind along X.
size: [0.4, 4, 10]
