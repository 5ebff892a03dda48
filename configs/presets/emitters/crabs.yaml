# Crabs that potter about, and bolt sideways from actors and vorticals.
shape: disc
extent: 8
rate: 0
burst: 40
lifetime: 0
drag: 0
draw: mesh
builtin: crab
size: 0.32
size_variation: 0.25
spawn: |
  attribute point home;
  position = on_ground(position);
  home = position;
  facing = rotate(vec3(0, 0, 1), normal, random(0, 2 * PI));
update: |
  // How near an actor can come, in metres.
  param float shyness = 2.2 [0, 10];
  param float speed = 2.2 [0, 8];
  attribute float fright;
  attribute vec3 escape;

  vec3 away = position - nearest_actor(position);
  vec3 stir = vortical_wind(position);
  if (length(away) < shyness || length(stir) > 1) {
    fright = 0.3 + 0.5 * trait(1);
    escape = length(away) < shyness ? away : stir;
  }
  fright -= dt;
  vec3 wish = vec3(0);
  bool is_restless = noise(vec3(0.4 * time, 90 * trait(2), 0)).x > 0.25;
  if (is_restless && length(away) > 1.5 * shyness)
    wish = normalize(home - position + noise(vec3(0.3 * time, 90 * trait(3), 0))) * 0.35;
  if (fright > 0) wish = normalize(vec3(escape.x, 0, escape.z)) * speed;
  velocity = mix(velocity, vec3(wish.x, 0, wish.z), approach(10));
  position = on_ground(position);
  normal = ground_normal(position);

  vec3 sideways = cross(normal, velocity);
  if (dot(sideways, facing) < 0) sideways = -sideways;
  facing = normalize(facing + sideways * (25 * dt));
  clip = length(velocity) > 0.1 ? 1 : 0;
  clip_time += dt * (clip > 0 ? 0.4 + 0.4 * length(velocity) : 1);
