# Turns to sand from the top down, which pours off and lies where it lands.
pattern: sweep
roughness: 0.12
noise_size: 0.15
edge: 0.08
char_color: [0.74, 0.62, 0.42]
normal_speed: 0.2
particles:
  size: 0.008
  lifetime: 6
  gravity: 9.8
  drag: 1.2
  spread: 0.2
  bounce: 0.2
  grip: 6
  variation: 0.2
  color: [0.78, 0.66, 0.45]
  blend: 0.05
