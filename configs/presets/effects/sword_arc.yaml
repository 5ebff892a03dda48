# A level swing from right to left, in front of where it stands: the blade's tip, and its middle.
duration: 0.35
motors:
  - kind: wake
    radius: 1
    strength: 14
    keys:
      - {at: 0, position: [-2.4, 1.7, 0]}
      - {at: 0.08, position: [-1.7, 1.6, 1.7]}
      - {at: 0.15, position: [0, 1.4, 2.4]}
      - {at: 0.22, position: [1.7, 1.2, 1.7]}
      - {at: 0.32, position: [2.4, 1.1, 0]}
  - kind: wake
    radius: 0.8
    strength: 10
    keys:
      - {at: 0, position: [-1.2, 1.5, 0]}
      - {at: 0.15, position: [0, 1.4, 1.2]}
      - {at: 0.32, position: [1.2, 1.3, 0]}
