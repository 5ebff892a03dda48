# A walker on a hillside, whom the wind guides toward a cairn. A wall shelters the nearest bushes, a
# hollow stays calm, a vent blows far outside the volume, and after 12 s a storm comes on.
version: 1
seed: 11
terrain: {hills: true, height: 34, hill_size: 150}
ambient:
  speed: breezy
  ease: 8
  gust: {amount: 0.4, size: 25}
  guide: {from: walker, goal: [160, 0, -20]}
volume: {follow: walker, pressure: true}
actors:
  walker:
    model: figure
    clip: walk
    loop: true
    keys:
      - {at: 0, position: [-6, 0, 6], rotation: [0, 90, 0]}
      - {at: 10, position: [6, 0, 6], rotation: [0, 90, 0]}
      - {at: 10.6, position: [6, 0, 6], rotation: [0, 270, 0]}
      - {at: 20.6, position: [-6, 0, 6], rotation: [0, 270, 0]}
      - {at: 21.2, position: [-6, 0, 6], rotation: [0, 450, 0]}
  farm: {position: [-5, 0, -2]}
  vent: {position: [22, 0, -30]}
motors:
  steps: {preset: runner, parent: walker}
  vent: {preset: fan, parent: vent, position: [0, 4, 0], direction: [-1, 0, 0], reach: 25}
obstacles:
  wall: {preset: wall, parent: farm, position: [0, 0.8, 0]}
  hedge: {preset: hedge, parent: farm, position: [0, 0.2, -11], size: [1, 3.5, 10]}
  boulder: {preset: boulder, parent: farm, position: [14, 0, 2]}
zones:
  hollow: {shape: sphere, position: [-22, 0, -25], size: 18, speed: calm}
probes:
  ears: {parent: walker, position: [0, 1.7, 0]}
  lee: {parent: farm, position: [2, 1, 0]}
cameras:
  main: {parent: farm, position: [9, 8, 27], target: [5, 2, -4]}
models:
  figure: {builtin: figure}
  conifer: {builtin: conifer}
  bush: {builtin: bush}
instances:
  sheltered: {model: bush, position: [-3, 0, -1]}
  exposed: {model: bush, position: [-8, 0, 1]}
scatter:
  wood: {model: conifer, count: 14, position: [0, 0, -40], width: 80, depth: 40}
timeline:
  - {at: 5, spawn: effects.blast, to: {preset: shockwave, parent: walker, position: [0, 0, 3]}}
  - {at: 12, set: ambient.speed, to: violent}
