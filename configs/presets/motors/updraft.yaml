# Warm air that rises gently from a fire or a vent.
kind: directional
shape: cylinder
direction: [0, 1, 0]
radius: 0.8
end_radius: 1.6
length: 6
projected: true
strength: 8
