# Drops that fall from the top of a box that stands on the ground, around the followed actor.
follow: true
shape: box
extent: [26, 12, 26]
wrap: true
rate: 6000
lifetime: 2
gravity: 9.8
drag: 1.1
ground: die
draw: streak
streak: 0.035
size: 0.008
color: [0.8, 0.86, 0.95]
opacity: 0.5
fade_in: 0.08
spawn: |
  position.y = ground_height(position) + emitter.extent.y;
  velocity += ambient_wind(position) * emitter.ambient + vec3(0, -9, 0);
