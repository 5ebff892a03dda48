# Flakes all through a box that stands on the ground, around the followed actor. They rise over hills.
follow: true
shape: box
extent: [30, 12, 30]
wrap: true
rate: 3000
burst: 10000
lifetime: 7
lifetime_variation: 0.5
gravity: 3
drag: 3
vorticals: 1
turbulence: {calm: 0.35, calm_size: 1.5, windy: 2.5, windy_size: 4}
look_ahead: 4
ground: die
size: 0.04
size_variation: 0.5
glow: 0.6
fade_in: 0.08
fade_out: 0.1
spawn: |
  position.y = ground_height(position) + random(0, emitter.extent.y);
  velocity += ambient_wind(position) * emitter.ambient + vec3(0, -1, 0);
