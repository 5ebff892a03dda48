# Rolling hills in a breeze. A walker leaves a trail, a hare leaps and marks the grass only where it
# lands, and a boat is dragged. Throw an axe (T), and try Overlays > Trample field.
version: 1
seed: 3
ambient: {speed: 5, direction: [1, 0, -0.35], gust: {amount: 0.75, size: 16}}
terrain: {hills: true, width: 3000, height: 26, hill_size: 130}
volume: {follow: walker}
trample: {settle: 5}
actors:
  walker:
    model: figure
    clip: walk
    loop: true
    keys:
      - {at: 0, position: [-4, 0, 3], rotation: [0, 125, 0]}
      - {at: 8, position: [3.9, 0, -2.5], rotation: [0, 125, 0]}
      - {at: 9.5, position: [3.9, 0, -4.2], rotation: [0, 235, 0]}
      - {at: 11, position: [2.2, 0, -4.4], rotation: [0, 305, 0]}
      - {at: 19, position: [-5.7, 0, 1.1], rotation: [0, 305, 0]}
      - {at: 20.5, position: [-5.7, 0, 2.8], rotation: [0, 415, 0]}
      - {at: 22, position: [-4, 0, 3], rotation: [0, 485, 0]}
  circuit:
    position: [-1, 0, -2]
    loop: true
    keys: [{at: 0, rotation: [0, 0, 0]}, {at: 9, rotation: [0, -360, 0]}]
  hare:
    parent: circuit
    model: hare
    loop: true
    keys:
      - {at: 0, position: [6, 0, 0], rotation: [-25, 0, 0]}
      - {at: 0.15, position: [6, 0.75, 0], rotation: [-22, 0, 0]}
      - {at: 0.3, position: [6, 1.1, 0], rotation: [-8, 0, 0]}
      - {at: 0.45, position: [6, 1.1, 0], rotation: [8, 0, 0]}
      - {at: 0.6, position: [6, 0.75, 0], rotation: [22, 0, 0]}
      - {at: 0.75, position: [6, 0, 0], rotation: [15, 0, 0]}
      - {at: 0.9, position: [6, 0, 0], rotation: [-25, 0, 0]}
  porter:
    model: figure
    clip: walk
    loop: true
    keys:
      - {at: 0, position: [7, 0, -8], rotation: [0, -80, 0]}
      - {at: 22, position: [-19, 0, -3.5], rotation: [0, -80, 0]}
  boat:
    model: boat
    loop: true
    keys:
      - {at: 0, position: [9.4, 0.15, -8.4], rotation: [-8, -80, 0]}
      - {at: 22, position: [-16.6, 0.15, -3.9], rotation: [-8, -80, 0]}
cameras:
  field: {position: [0, 5, 9], target: [0, 0.4, -4], fov: 50}
  walker: {parent: walker, position: [1.6, 2.6, -3.6], target: [0, 0.6, 0]}
models:
  figure: {builtin: figure}
  hare: {builtin: hare}
  boat: {builtin: boat}
  flower: {builtin: flower, height: 0.8, cards: {enabled: true, distance: 16, max_cards: 16, segments: 2, atlas: 512}}
  pampas: {builtin: pampas, preset: plant}
  tree: {builtin: broadleaf, height: 9, cards: {enabled: true, distance: 60, max_cards: 24, segments: 2}}
instances:
  tree: {model: tree, position: [-17, 0, -30]}
scatter:
  flowers: {model: flower, count: 36, width: 18, depth: 12, position: [0, 0, 0]}
  pampas: {model: pampas, count: 14, width: 9, depth: 6, position: [8.5, 0, -1], shape: ellipse}
grass:
  meadow: {preset: meadow}
  dry: {preset: dry_grass, cover: 0.22, patch_size: 14, layer: 1}
  wheat: {preset: wheat, position: [22, 0, -36], area: [44, 40], layer: 3}
  reeds: {preset: reeds, position: [-14, 0, -15], area: [12, 9], cover: 0.7, patch_size: 4, layer: 2}
