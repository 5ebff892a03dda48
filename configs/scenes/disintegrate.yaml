# Six ways to go, each on a loop: ash that an axe scatters, embers, a portal, three layers, sand from
# the server, and a figure that gathers. Select a disintegration, and drag its reference.
version: 1
seed: 4
ambient: {speed: 1, direction: [1, 0, -0.3], gust: {amount: 0.5, size: 10}}
cameras:
  main: {position: [0, 2.6, 11], target: [0, 1.3, 0]}
  ash: {position: [-4.4, 1.5, 4], target: [-4.6, 0.9, 0.5]}
  embers: {position: [-3.5, 2, 2.5], target: [-3.9, 2.2, -4]}
  layers: {position: [-1.2, 1.3, 4], target: [-1.4, 0.95, 1]}
  portal: {position: [1.2, 1.5, 4], target: [1, 1.2, 0]}
  sand: {position: [3.5, 1.2, -0.5], target: [4.5, 1, -4]}
  gather: {position: [3, 1.5, 4.6], target: [4.7, 1, 1]}
models:
  figure: {builtin: figure}
  tree: {builtin: broadleaf, height: 4}
  pine: {builtin: conifer, height: 4}
actors:
  burnt: {model: figure, clip: walk, position: [-4.8, 0, 0.5], rotation: [0, 30, 0]}
  taken: {model: figure, clip: run, position: [0.1, 0, 0], rotation: [0, -70, 0]}
  skin: {model: figure, clip: idle, position: [-1.4, 0, 1]}
  summoned: {model: figure, clip: idle, position: [4.7, 0, 1], rotation: [0, -20, 0]}
instances:
  tree: {model: tree, position: [-4.2, 0, -4]}
  pine: {model: pine, position: [4.5, 0, -4]}
  flesh: {model: figure, parent: skin, scale: [0.9, 0.98, 0.75]}
  bone: {model: figure, parent: skin, scale: [0.8, 0.96, 0.45]}
effects:
  axe: {preset: axe_throw, position: [-4.5, -1.3, 5], rotation: [0, 180, 0], start: 5.5, duration: 8, loop: true}
emitters:
  sand: {preset: sand}
disintegrations:
  ash: {preset: ash, actor: burnt, duration: 4, loop: true, rest: 4}
  embers: {preset: embers, instance: tree, noise_size: 0.8, duration: 5, loop: true, rest: 3,
           particles: {size: 0.02}}
  portal: {preset: portal, actor: taken, duration: 5, loop: true, rest: 3}
  skin: {preset: embers, actor: skin, duration: 2.5, loop: true, rest: 5.5}
  # These two are the same figure. An edge as wide as the pattern gives each its colour.
  flesh:
    preset: ash
    instance: flesh
    inside: skin
    roughness: 0.5
    edge: 1
    glow: 0
    char_color: [0.55, 0.13, 0.11]
    loop: true
    keys: [{at: 0, reference: 0.56}, {at: 2, reference: 0.56}, {at: 5, reference: 1}, {at: 8, reference: 1}]
  bone:
    preset: sand
    instance: bone
    inside: flesh
    roughness: 0.5
    edge: 1
    char_color: [0.9, 0.88, 0.8]
    particles: {color: [0.9, 0.88, 0.8]}
    loop: true
    keys: [{at: 0, reference: 0.56}, {at: 4.5, reference: 0.56}, {at: 7, reference: 1}, {at: 8, reference: 1}]
  sand: {preset: sand, instance: pine, mode: surface, emitter: sand, duration: 5, loop: true, rest: 3}
  gather: {preset: assemble, actor: summoned, duration: 5, loop: true, rest: 3}
