# Burns from the top down, and falls as grey flakes that pile up where the air is still.
pattern: sweep
roughness: 0.35
edge: 0.14
glow: 0.22
normal_speed: 0.15
particles:
  size: 0.011
  lifetime: 7
  gravity: 4
  drag: 2.5
  spread: 0.2
  turbulence: 0.25
  color: [0.2, 0.19, 0.17]
  end_color: [0.36, 0.35, 0.31]
  blend: 0.05
  fade_out: 0.2
