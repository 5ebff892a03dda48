# A dust devil that stands on its position and widens toward its top.
kind: vortex
shape: cylinder
direction: [0, 1, 0]
radius: 2
end_radius: 4
length: 10
strength: 40
