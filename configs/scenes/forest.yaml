# Ten thousand trees around a clearing. The near ones are whole, the far ones are card clusters,
# and clusters cast all the shadows. Turn models.*.cards.enabled off to see what that saves.
version: 1
seed: 5
ambient: {speed: strong, gust: {amount: 0.5, size: 40}}
cameras:
  main: {position: [0, 15, 22], target: [0, 6, -40], fov: 45}
  walker: {position: [0, 1.7, 10], target: [0, 6, -30]}
models:
  conifer:
    builtin: conifer
    cards: {enabled: true, max_cards: 24, segments: 3}
  broadleaf:
    builtin: broadleaf
    cards: {enabled: true, max_cards: 24, segments: 3}
scatter:
  conifers: {model: conifer, count: 7500, shape: ellipse, width: 700, depth: 700, clearing: 0.05}
  broadleaves: {model: broadleaf, count: 2500, shape: ellipse, width: 700, depth: 700, clearing: 0.05}
