# Pale ribbons that show which way the wind blows, around the followed actor.
follow: true
shape: box
extent: [24, 3, 24]
rate: 320
lifetime: 2
drag: 6
ambient: 1.5
turbulence: {calm: 0.9, calm_size: 2.5, windy: 3, windy_size: 4}
look_ahead: 0.6
draw: ribbon
size: 0.05
opacity: 0.6
glow: 0.8
fade_in: 0.25
fade_out: 0.5
spawn: |
  param float span = 4 [0.5, 15];
  // Each run of 32 births is one ribbon, laid along the wind from a place of its own.
  strand = floor(id() / 32);
  float along = mod(id(), 32) / 31;
  vec3 pick = hash(vec3(0, 1, 2) + 3 * strand);
  position = origin + (pick - 0.5) * emitter.extent;
  position.y = ground_height(position) + 0.4 + pick.y * emitter.extent.y;
  velocity = ambient_wind(position) * emitter.ambient;
  position -= normalize(velocity) * (span * (along + 1));
  size *= 0.1 + sin(PI * along);
