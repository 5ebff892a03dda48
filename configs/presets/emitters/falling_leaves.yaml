# Leaves that let go of a crown overhead, tumble down, and lie for a while.
shape: sphere
extent: [5, 2, 5]
rate: 25
lifetime: 20
gravity: 4.5
drag: 2.2
vorticals: 1
turbulence: {calm: 0.3, calm_size: 1.5, windy: 2, windy_size: 3}
ground: settle
draw: leaf
size: 0.13
size_variation: 0.3
color: [0.72, 0.17, 0.07]
other_color: [0.9, 0.66, 0.13]
fade_in: 0.02
fade_out: 0.05
spawn: |
  // From the emitter up to the middle of the crown.
  param float height = 4 [0, 20];
  position.y += height;
