# A roar: air is drawn in, and then blown out in a cone that sweeps from side to side.
duration: 2.6
motors:
  - {kind: omni, position: [0, 2, 0], radius: 3.5,
     keys: [{at: 0, strength: 0}, {at: 0.5, strength: -25}, {at: 0.7, strength: 0}]}
  - shape: cone
    projected: true
    position: [0, 2, 0]
    direction: [0, 0, 1]
    radius: 3.5
    length: 10
    keys:
      - {at: 0.7, strength: 0, rotation: [0, -15, 0]}
      - {at: 0.9, strength: 50}
      - {at: 2.2, strength: 40}
      - {at: 2.6, strength: 0, rotation: [0, 15, 0]}
