# Built-in models with no tuning at all: each is baked, and given a preset, as the scene loads.
# Someone in a fur mantle walks the path, and the wind rises from a breeze to a gale.
version: 1
seed: 5
ambient: {speed: breezy, direction: [1, 0, 0.25], gust: {amount: 0.45, size: 14}}
cameras:
  garden: {position: [1, 2.4, 13], target: [0, 3.1, 0], fov: 46}
  walker: {parent: walker, position: [1.5, 1.7, 0.6], target: [0, 1.45, 0], fov: 35}
models:
  conifer: {builtin: conifer}
  broadleaf: {builtin: broadleaf}
  bush: {builtin: bush}
  fern: {builtin: fern}
  flower: {builtin: flower}
  figure: {builtin: figure}
  hair: {builtin: hair}
  fur: {builtin: fur}
actors:
  walker:
    model: figure
    clip: walk
    loop: true
    keys:
      - {at: 0, position: [-4, 0, 5], rotation: [0, 90, 0]}
      - {at: 6, position: [4, 0, 5], rotation: [0, 90, 0]}
      - {at: 7, position: [4, 0, 4.4], rotation: [0, 270, 0]}
      - {at: 13, position: [-4, 0, 4.4], rotation: [0, 270, 0]}
      - {at: 14, position: [-4, 0, 5], rotation: [0, 450, 0]}
instances:
  conifer: {model: conifer, position: [-5.5, 0, -4]}
  broadleaf: {model: broadleaf, position: [3.5, 0, -3]}
  left_bush: {model: bush, position: [-3, 0, 1]}
  right_bush: {model: bush, position: [7, 0, 1.5], rotation: [0, 70, 0], scale: 1.2}
  hair: {model: hair, parent: walker/head}
  mantle: {model: fur, parent: walker/neck}
scatter:
  flowers: {model: flower, count: 18, position: [1.5, 0, 2], width: 6, depth: 2.5, shape: ellipse}
  ferns: {model: fern, count: 14, position: [0, 0, 7], width: 11, depth: 1.8}
timeline:
  - {at: 10, set: ambient.speed, to: strong}
  - {at: 20, set: ambient.speed, to: violent}
  - {at: 28, set: ambient.speed, to: calm}
