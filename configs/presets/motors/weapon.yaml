# The wake of a swung or thrown weapon. Give it a parent that moves.
kind: wake
radius: 1.5
strength: 10
