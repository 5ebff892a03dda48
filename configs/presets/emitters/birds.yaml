# A loose flock that wheels over the emitter. Each flaps to climb, and glides down.
shape: sphere
extent: [16, 4, 16]
rate: 0
burst: 40
lifetime: 0
drag: 0
draw: mesh
builtin: bird
size: 0.9
size_variation: 0.15
spawn: |
  param float height = 9 [0, 60];
  param float speed = 6 [1, 20];
  position.y += height;
  velocity = normalize(cross(vec3(0, 1, 0), position - origin)) * speed;
  clip_time = random();
update: |
  vec3 up = vec3(0, 1, 0);
  vec3 outward = position - origin - up * height;
  float radius = 0.5 * emitter.extent.x * (0.6 + 0.7 * trait(1));
  vec3 wish = normalize(cross(up, outward)) +
              normalize(vec3(outward.x, 0, outward.z)) * (1 - length(outward.xz) / radius) +
              up * (-0.1 * outward.y) + 0.5 * curl(position / 9 + 0.1 * time);
  vec3 steer = (normalize(wish) * speed + 0.25 * emitter.ambient * wind(position) - velocity) * 1.5;
  velocity += steer * dt;
  facing = velocity;
  normal = mix(normal, normalize(up * 9.8 + steer), approach(4));
  // It changes clip as its wings pass level.
  clip_time += dt * (0.9 + 0.2 * trait(2));
  if (mod(clip_time, 0.4) < 1.2 * dt) clip = velocity.y < -0.1 ? 1 : 0;
