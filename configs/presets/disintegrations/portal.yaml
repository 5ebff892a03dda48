# Is torn away from its +X side, and drawn in a spiral to a sink there.
pattern: sweep
direction: [-1, -0.6, 0]
roughness: 0.3
edge: 0.06
char_color: [0.12, 0.05, 0.3]
glow: 0.7
glow_color: [0.4, 0.45, 1]
particles:
  size: 0.011
  lifetime: 2.5
  lifetime_variation: 0.2
  gravity: 0
  drag: 3
  turbulence: 0.2
  collide: false
  pull: 8
  sink: [1.8, 1.8, 0]
  color: [0.45, 0.25, 1]
  end_color: [0.6, 0.95, 1]
  blend: 0.15
  glow: 1
