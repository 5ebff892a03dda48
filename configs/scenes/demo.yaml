# An axe flies through a grove and back.
version: 1
seed: 7
ambient: {speed: 4, direction: [1, 0, 0.4], gust: {amount: 0.4, size: 16}}
actors:
  throw:
    loop: true
    keys:
      - {at: 0, position: [-11, 2.4, 1.5]}
      - {at: 1, position: [-11, 2.4, 1.5]}
      - {at: 2, position: [11, 2.4, 1.5]}
      - {at: 3.5, position: [11, 2.4, 1.5]}
      - {at: 4.5, position: [-11, 2.4, 1.5]}
      - {at: 6, position: [-11, 2.4, 1.5]}
  axe:
    parent: throw
    model: axe
    scale: 1.5
    loop: true
    keys:
      - {at: 0, rotation: [0, 90, 0]}
      - {at: 0.4, rotation: [360, 90, 0]}
motors:
  wake: {kind: wake, parent: throw, radius: 1.8, strength: 10}
probes:
  ear: {position: [0, 2.4, 1.5]}
cameras:
  main: {position: [1, 6.5, 15], target: [0, 3.2, 0]}
models:
  axe: {builtin: axe}
  conifer: {builtin: conifer}
  broadleaf: {builtin: broadleaf}
  bush: {builtin: bush}
instances:
  conifer: {model: conifer, position: [-4, 0, 0]}
  broadleaf: {model: broadleaf, position: [3.5, 0, -0.5]}
  bush: {model: bush, position: [0, 0, 3]}
