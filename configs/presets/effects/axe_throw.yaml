# The arm, then the axe out to 14 m and back, and the air that its spin stirs.
duration: 2
motors:
  - {position: [0, 1.6, 0.8], direction: [0, 0, 1], keys: [{at: 0, strength: 80}, {at: 0.2, strength: 0}]}
  - kind: wake
    radius: 1.4
    strength: 10
    keys: &flight
      - {at: 0, position: [0, 1.8, 0]}
      - {at: 0.6, position: [0, 2.2, 14]}
      - {at: 1.3, position: [0, 2.2, 14]}
      - {at: 2, position: [0, 1.8, 0]}
  - {kind: vortex, radius: 1, strength: 12, keys: *flight}
