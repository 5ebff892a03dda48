# An autumn camp: leaves spiral over a fire, a runner kicks up the carpet and scares the crabs, and a
# sword puts out the candles. Select an emitter, and open the Code tab.
version: 1
seed: 9
ambient: {speed: 1.5, direction: [1, 0, 0.2], gust: {amount: 0.5, size: 14}}
actors:
  runner:
    model: figure
    clip: run
    loop: true
    keys:
      - {at: 0, position: [-7, 0, 3.5], rotation: [0, 90, 0]}
      - {at: 3.4, position: [6.5, 0, 3.5], rotation: [0, 90, 0]}
      - {at: 3.9, position: [8, 0, 2], rotation: [0, 180, 0]}
      - {at: 5.4, position: [8, 0, -4], rotation: [0, 180, 0]}
      - {at: 5.9, position: [6.5, 0, -5.5], rotation: [0, 270, 0]}
      - {at: 9.3, position: [-7, 0, -5.5], rotation: [0, 270, 0]}
      - {at: 9.8, position: [-8.5, 0, -4], rotation: [0, 360, 0]}
      - {at: 11.3, position: [-8.5, 0, 2], rotation: [0, 360, 0]}
      - {at: 11.8, position: [-7, 0, 3.5], rotation: [0, 450, 0]}
cameras:
  camp: {position: [1, 2.6, 10.5], target: [0, 1.9, 0]}
  fire: {position: [0.5, 1.8, 5.5], target: [0, 1.9, 0]}
  candles: {position: [-3.4, 1.6, 2.6], target: [-4, 1.2, 0.5]}
  crabs: {position: [5, 2.2, 7.5], target: [4.5, 0, 3]}
models:
  figure: {builtin: figure}
  tree: {builtin: broadleaf, height: 7}
instances:
  tree: {model: tree, position: [-3, 0, -3]}
obstacles:
  altar: {position: [-4, 0.55, 0.5], size: [1.8, 1.1, 0.4], porosity: 0}
motors:
  wake: {preset: runner, parent: runner, position: [0, 0.6, 0]}
effects:
  sword: {preset: sword_arc, position: [-4, 0, -1.2], loop: true, duration: 6, start: 3}
emitters:
  flames: {preset: flames, position: [0, 0.1, 0]}
  smoke: {preset: smoke, position: [0, 0.9, 0], opacity: 0.2}
  embers: {preset: embers, position: [0, 0.3, 0]}
  updraft: {preset: updraft, position: [0, 0.3, 0]}
  leaves: {preset: falling_leaves, position: [-1.5, 0, -0.5], rate: 40}
  carpet: {preset: leaf_carpet, extent: [22, 1, 18]}
  candles:
    {preset: candle, position: [-4, 1.12, 0.5], burst: 9, shape: box, extent: [1.6, 0.001, 0.25], params: {relight: 2.5}}
  crabs: {preset: crabs, position: [4.5, 0, 3], extent: 4, burst: 20}
  birds: {preset: birds, position: [4, 0, -14], params: {height: 7}}
  pollen: {preset: pollen}
  breeze: {preset: guiding_wind, rate: 96}
