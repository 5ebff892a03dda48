# A blow to the ground: air comes down with the weapon, and then rushes out along the floor.
duration: 0.7
motors:
  - kind: wake
    radius: 1.3
    strength: 10
    keys: [{at: 0, position: [0, 4, 0]}, {at: 0.15, position: [0, 0.5, 0]}]
  - kind: omni
    shape: cylinder
    position: [0, 0.2, 0]
    direction: [0, 1, 0]
    radius: 2
    length: 1.6
    keys:
      - {at: 0.14, strength: 0}
      - {at: 0.15, strength: 260, scale: 1}
      - {at: 0.7, strength: 0, scale: [4, 1, 4]}
