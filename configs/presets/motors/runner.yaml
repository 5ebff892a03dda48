# The air that a running figure drags along. Give it the figure as its parent.
kind: wake
position: [0, 0.9, 0]
radius: 1
strength: 6
