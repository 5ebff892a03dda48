# Banks of mist that hug the ground. They take little notice of the weather, and part for motors.
shape: box
extent: [30, 0.6, 30]
wrap: true
rate: 10
burst: 100
lifetime: 16
lifetime_variation: 0.5
drag: 0.8
ambient: 0.12
turbulence: {calm: 0.15, calm_size: 6, windy: 0.4, windy_size: 8}
size: 5
size_variation: 0.3
color: [0.88, 0.9, 0.93]
opacity: 0.2
fade_in: 0.25
fade_out: 0.35
update: |
  // How far above the ground it floats.
  param float height = 0.8 [0, 5];
  velocity.y += (ground_height(position) + height - position.y) * 0.5 * dt;
