# A front that runs outward, and the air that rushes back after it. It needs volume.pressure.
duration: 0.5
motors:
  - {kind: pressure, position: [0, 1.5, 0], radius: 2, keys: [{at: 0, strength: 500}, {at: 0.15, strength: 0}]}
  - {kind: pressure, position: [0, 1.5, 0], radius: 2.5,
     keys: [{at: 0.2, strength: 0}, {at: 0.3, strength: -80}, {at: 0.5, strength: 0}]}
