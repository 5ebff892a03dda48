# Knee-high, in soft tufts.
density: 170
height: 0.55
width: 0.013
variation: 0.45
droop: 36
