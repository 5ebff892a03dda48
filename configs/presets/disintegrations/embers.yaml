# Burns through in patches, and rises as sparks that cool.
edge: 0.2
glow: 0.35
early: 0.01
normal_speed: 0.4
particles:
  density: 0.2
  size: 0.011
  lifetime: 2
  lifetime_variation: 0.7
  gravity: -1.6
  drag: 2
  turbulence: 0.9
  color_from: emitter
  color: [1, 0.72, 0.2]
  end_color: [0.85, 0.12, 0.02]
  glow: 1
  fade_out: 0.6
