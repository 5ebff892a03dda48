# Bright motes that hang in the air around the followed actor.
follow: true
shape: box
extent: [20, 4, 20]
wrap: true
rate: 200
burst: 600
lifetime: 8
lifetime_variation: 0.5
gravity: 0.1
drag: 4
ambient: 0.5
vorticals: 1
turbulence: {calm: 0.3, calm_size: 1.2, windy: 1.5, windy_size: 2.5}
size: 0.025
size_variation: 0.5
color: [1, 0.95, 0.6]
glow: 0.7
fade_in: 0.15
spawn: |
  position.y = ground_height(position) + random(0.1, emitter.extent.y);
