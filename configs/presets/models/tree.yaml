# A full-grown tree: slow, and stiff.
sway: {amount: 0.25, frequency: 0.45, damping: 0.15}
