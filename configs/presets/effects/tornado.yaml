# A whirl that builds, draws air in at its foot, lifts it, and dies away.
duration: 5
motors:
  - {kind: vortex, shape: cylinder, direction: [0, 1, 0], radius: 2.5, end_radius: 5, length: 10,
     keys: [{at: 0, strength: 0}, {at: 1, strength: 45}, {at: 4, strength: 45}, {at: 5, strength: 0}]}
  - {kind: omni, position: [0, 3, 0], radius: 6,
     keys: [{at: 0, strength: 0}, {at: 1, strength: -22}, {at: 4, strength: -22}, {at: 5, strength: 0}]}
  - {shape: cylinder, direction: [0, 1, 0], radius: 1.5, end_radius: 3, length: 9,
     keys: [{at: 0, strength: 0}, {at: 1, strength: 14}, {at: 4, strength: 14}, {at: 5, strength: 0}]}
