# Draws the air in toward its position.
kind: omni
radius: 5
strength: -6
