# A small fire.
shape: disc
extent: 0.55
rate: 160
lifetime: 0.7
lifetime_variation: 0.5
velocity: [0, 0.6, 0]
gravity: -5
drag: 3
ambient: 0.4
turbulence: {calm: 0.9, calm_size: 0.35, windy: 1.6, windy_size: 0.5}
draw: streak
streak: 0.12
size: 0.24
end_size: 0.04
color: [1, 0.72, 0.2]
end_color: [0.9, 0.16, 0.02]
opacity: 0.6
glow: 1
fade_in: 0.15
fade_out: 0.5
update: |
  velocity.xz += (origin.xz - position.xz) * 6 * dt;
