# Particles, trampling and disintegration, for a golden session.
version: 1
seed: 5
ambient: {speed: 3}
terrain: {hills: true, height: 6, hill_size: 60}
volume: {cells: [12, 8, 12], follow: walker}
trample: {enabled: true, cells: 48}
models: {figure: {builtin: figure}}
actors:
  walker: {model: figure, clip: run, keys: [{at: 0, position: [0, 0, -5]}, {at: 4, position: [0, 0, 9]}]}
  crate: {parent: walker, position: [1, 0.2, 0], colliders: [{shape: box}]}
obstacles: {wall: {position: [-3, 1, 0]}}
motors: {jet: {position: [0, 1, 2], strength: 20}}
probes: {rider: {parent: walker}}
emitters:
  carpet: {preset: leaf_carpet, burst: 200, extent: 6}
  updraft: {preset: updraft, motor: {strength: 4}}
  smoke: {preset: smoke, ground: land, look_ahead: 1}
  crabs: {preset: crabs, burst: 8, trample: 0.2}
  rocket: {rate: 2, velocity: [0, 5, 0], update: 'if (age > 0.5) { emit("smoke", 5); kill(); }'}
  sand: {preset: sand}
disintegrations:
  runner: {preset: sand, actor: walker, mode: surface, emitter: sand, points: 400, duration: 5}
