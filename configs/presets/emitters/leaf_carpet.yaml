# Leaves that lie around the followed actor, until wind or feet kick them up.
follow: true
shape: box
extent: [20, 1, 20]
wrap: true
rate: 0
burst: 10000
lifetime: 0
grip: 4
gravity: 4.5
drag: 2.2
vorticals: 1
turbulence: {calm: 0.3, calm_size: 1.5, windy: 2, windy_size: 3}
ground: settle
draw: leaf
size: 0.13
size_variation: 0.3
color: [0.72, 0.17, 0.07]
other_color: [0.9, 0.66, 0.13]
spawn: |
  position = on_ground(position);
  normal = vec3(0, 1, 0);
  facing = rotate(vec3(0, 0, 1), normal, random(0, 2 * PI));
update: |
  // They dwindle toward the edge, where one that is left behind comes back ahead.
  vec2 across = abs(position.xz - origin.xz) / emitter.extent.xz;
  color.a = smoothstep(0.5, 0.42 - 0.12 * trait(1), max(across.x, across.y));
