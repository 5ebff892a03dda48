# A roar or a dragon's breath: a gale that spreads from a point.
kind: directional
shape: cone
radius: 3.5
length: 9
projected: true
strength: 70
