# An explosion or a ground slam. Keep it on for about a fifth of a second.
kind: omni
radius: 4
strength: 150
