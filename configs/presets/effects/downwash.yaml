# Under a rotor or a dragon's wings: a column of air from above, which spreads over the ground.
duration: 4
motors:
  - {shape: cylinder, position: [0, 8, 0], direction: [0, -1, 0], radius: 2.5, length: 6,
     keys: [{at: 0, strength: 0}, {at: 0.6, strength: 26}, {at: 3.2, strength: 26}, {at: 4, strength: 0}]}
  - {kind: omni, shape: cylinder, direction: [0, 1, 0], radius: 6, length: 2,
     keys: [{at: 0.3, strength: 0}, {at: 1, strength: 30}, {at: 3.2, strength: 30}, {at: 4, strength: 0}]}
