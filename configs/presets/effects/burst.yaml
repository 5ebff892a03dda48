# A sudden push outward.
duration: 0.4
motors:
  - {kind: omni, position: [0, 1.5, 0], radius: 1.5,
     keys: [{at: 0, strength: 220, scale: 1}, {at: 0.4, strength: 0, scale: 3.5}]}
  - {direction: [0, 1, 0], position: [0, 1, 0], radius: 2, keys: [{at: 0, strength: 40}, {at: 0.4, strength: 0}]}
