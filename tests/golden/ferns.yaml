# Every kind of motor and receiver, in a volume that is small so that the sessions are.
version: 1
seed: 3
ambient: {speed: 5, direction: [1, 0, 0.5], gust: {amount: 0.5, size: 10}}
volume: {cells: [12, 4, 8], follow: cart}
actors:
  cart: {loop: true, keys: [{at: 0, position: [-3, 0.5, 0]}, {at: 1, position: [3, 0.5, 0]}, {at: 2, position: [-3, 0.5, 0]}]}
motors:
  wake: {kind: wake, parent: cart}
  jet: {shape: cone, position: [-2, 1, 2], projected: true, strength: 30}
  whirl: {kind: vortex, shape: cylinder, position: [1, 0, 2], direction: [0, 1, 0]}
probes:
  ear: {position: [0, 1, 2]}
  rider: {parent: cart}
models:
  fern: {builtin: fern}
instances:
  fern: {model: fern, position: [0, 0, 2]}
scatter:
  ferns: {model: fern, count: 5, width: 6, depth: 6}
timeline:
  - {at: 0.5, spawn: motors.blast, to: {kind: omni, position: [0, 1, 1]}}
  - {at: 1.5, remove: motors.blast}
  - {at: 2, spawn: effects.slam, to: {preset: slam, position: [1, 0, 1]}}
