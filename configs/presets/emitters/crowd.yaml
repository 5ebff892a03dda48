# People, or any model with a walk and a run, who cross a box the way that the emitter faces (+Z).
shape: box
extent: [24, 1, 40]
wrap: true
rate: 0
burst: 200
lifetime: 0
drag: 0
draw: mesh
builtin: figure
clips: [walk, run]
size: 1.8
size_variation: 0.08
other_color: [0.75, 0.75, 0.8]
spawn: |
  clip_time = random(0, 10);
  facing = from_emitter(vec3(0, 0, 1));
update: |
  // The share that run.
  param float runners = 0.3 [0, 1];
  // The speeds at which the clips' feet do not slide.
  param float walk = 1.2 [0, 5];
  param float run = 4 [0, 12];
  param float wander = 0.35 [0, 2];

  clip = trait(1) < runners ? 1 : 0;
  float pace = 0.85 + 0.3 * trait(2);
  vec3 way = from_emitter(vec3(0, 0, 1)) + wander * noise(vec3(0.2 * age, 200 * trait(3), 0));
  // They step around actors.
  vec3 away = position - nearest_actor(position);
  way += normalize(away) * (2 * smoothstep(2.5, 0.8, length(away)));
  facing = normalize(mix(facing, normalize(vec3(way.x, 0, way.z)), approach(4)));
  velocity = facing * pace * (clip > 0 ? run : walk);
  position = on_ground(position);
  clip_time += pace * dt;
