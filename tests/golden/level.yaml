# Terrain, shelter, zones, pressure and every kind of cloth, all small so that the sessions are.
version: 1
seed: 5
ambient: {speed: 5, direction: [1, 0, 0.5], ease: 0.5}
volume: {cells: [10, 6, 8], center: [0, 2, 0], pressure: true}
terrain: {hills: true, height: 3, hill_size: 30}
obstacles:
  hedge: {preset: hedge, position: [-4, 1, 2]}
zones:
  hollow: {shape: sphere, position: [4, 1, 0], size: 2, speed: 1}
models:
  figure: {builtin: figure}
actors:
  hero: {model: figure, clip: walk, keys: [{at: 0, position: [0, 0, -2]}, {at: 4, position: [0, 0, 3]}]}
  ball: {position: [2.5, 0.4, 1], colliders: [{shape: ellipsoid, size: [1, 0.8, 0.6]}]}
motors:
  jet: {shape: cone, position: [-2, 1, 2], strength: 30, reach: 10}
  pump: {kind: pressure, position: [1, 2, -1], strength: 3}
probes:
  rider: {parent: hero}
cloths:
  flag: {preset: cotton, grid: {nodes: [7, 5], pin: left}, position: [1, 3, 2]}
  far: {preset: canvas, grid: {nodes: [4, 4]}, position: [8, 2, 2]}
  loose: {grid: {nodes: [5, 5], pin: none}, position: [2, 1.2, 1.5], rotation: [90, 0, 0], density: 2}
  rope: {preset: rope, position: [3, 2, 0], rope: {length: 3, nodes: 9, end: [2, 0, 0]}}
  cape: {parent: hero/chest, grid: {size: [0.5, 0.9], nodes: [4, 6]}, position: [-0.25, 0.15, -0.15]}
  mantle: {parent: hero/chest, over: cape, grid: {size: [0.5, 0.4], nodes: [4, 3]}, position: [-0.25, 0.15, -0.18]}
  scarf: {parent: hero, model: figure, parts: scarf, nodes: 24, max_distance: 0.05}
