# A fairground: flags of four fabrics, washing, a rope, a chain, a ball that pushes through a curtain,
# and a caped walker. Try the named speeds, and Overlays > Show of cloth.
version: 1
seed: 4
ambient: {speed: 4, direction: [1, 0, -0.2], gust: {amount: 0.45, size: 12}}
actors:
  walker:
    model: figure
    clip: walk
    loop: true
    keys:
      - {at: 0, position: [5, 0, 3], rotation: [0, -90, 0]}
      - {at: 6, position: [-3, 0, 3], rotation: [0, -90, 0]}
      - {at: 7, position: [-3.4, 0, 2.2], rotation: [0, -180, 0]}
      - {at: 8, position: [-3, 0, 1.4], rotation: [0, -270, 0]}
      - {at: 14, position: [5, 0, 1.4], rotation: [0, -270, 0]}
      - {at: 15, position: [5.4, 0, 2.2], rotation: [0, -360, 0]}
      - {at: 16, position: [5, 0, 3], rotation: [0, -450, 0]}
  ball:
    loop: true
    colliders: [{radius: 0.45}]
    keys:
      - {at: 0, position: [4.2, 1.2, -2.4], ease: smooth}
      - {at: 3, position: [4.2, 1.2, 0.2], ease: smooth}
      - {at: 6, position: [4.2, 1.2, -2.4]}
cameras:
  main: {position: [0.6, 2.8, 10.5], target: [0.3, 2.5, 0]}
  walker: {parent: walker, position: [2, 1.9, -2], target: [0, 1.1, -0.2]}
models:
  figure: {builtin: figure}
obstacles:
  pole_1: {shape: capsule, position: [-5, 3, -3], size: [0.08, 6, 0.08]}
  pole_2: {shape: capsule, position: [-2, 3, -3], size: [0.08, 6, 0.08]}
  pole_3: {shape: capsule, position: [1, 3, -3], size: [0.08, 6, 0.08]}
  pole_4: {shape: capsule, position: [4, 3, -3], size: [0.08, 6, 0.08]}
  post_1: {shape: capsule, position: [-5.5, 1.5, -1], size: [0.1, 3, 0.1]}
  post_2: {shape: capsule, position: [-0.5, 1.5, -1], size: [0.1, 3, 0.1]}
  post_3: {shape: capsule, position: [3, 1.5, -1], size: [0.1, 3, 0.1]}
  post_4: {shape: capsule, position: [5.4, 1.5, -1], size: [0.1, 3, 0.1]}
  rail: {position: [-3, 2.9, -1], size: [5, 0.05, 0.05]}
  lintel: {position: [4.2, 2.9, -1], size: [2.4, 0.05, 0.05]}
  ball: {shape: sphere, parent: ball, size: 0.86}
cloths:
  silk: {preset: silk, position: [-4.96, 5.9, -3], grid: {size: [2.4, 0.6], nodes: [33, 9], pin: left}}
  cotton: {preset: cotton, position: [-1.96, 5.9, -3], grid: {size: [1.8, 1.2], nodes: [25, 17], pin: left}}
  canvas: {preset: canvas, position: [1.04, 5.9, -3], grid: {size: [1.8, 1.2], nodes: [25, 17], pin: left}}
  leather: {preset: leather, position: [4.04, 5.9, -3], grid: {size: [1.8, 1.2], nodes: [25, 17], pin: left}}
  sheet: {preset: cotton, color: [0.92, 0.92, 0.88], position: [-5.1, 2.88, -1], grid: {size: [1.8, 1.8], nodes: [21, 21]}}
  towel: {preset: canvas, color: [0.2, 0.45, 0.6], position: [-2.6, 2.88, -1], grid: {size: [1.2, 1.5], pin: corners}}
  curtain: {preset: leather, color: [0.2, 0.36, 0.25], position: [3.2, 2.88, -1], grid: {size: [2, 2.5], nodes: [21, 25]}}
  rope: {preset: rope, position: [-0.5, 2.9, -1], rope: {length: 3.8, nodes: 25, end: [3.5, 0, 0]}}
  chain: {preset: chain, position: [-0.5, 1.6, -1], rope: {length: 4.2, nodes: 25, end: [3.5, 0, 0]}}
  cape: {preset: canvas, color: [0.55, 0.1, 0.12], parent: walker/chest, position: [-0.22, 0.17, -0.11], grid: {size: [0.44, 1], nodes: [9, 17]}}
  mantle: {preset: leather, over: cape, parent: walker/chest, position: [-0.22, 0.18, -0.13], grid: {size: [0.44, 0.35], nodes: [9, 7]}}
