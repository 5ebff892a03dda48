# A flame that leans and gutters, and that a sudden wind puts out. For more, give a burst and a shape.
rate: 0
burst: 1
lifetime: 0
drag: 0
draw: streak
streak: 0.1
size: 0.035
color: [1, 0.72, 0.25]
glow: 1
spawn: |
  attribute point wick;
  wick = position;
update: |
  // The wind from motors and vorticals that puts it out, in m/s.
  param float snuff = 1 [0, 10];
  // Seconds until it is lit again. 0 is never.
  param float relight = 0 [0, 20];
  attribute float dark;

  vec3 draught = dynamic_wind(wick) + vortical_wind(wick);
  if (dark > 0) dark += dt;
  if (relight > 0 && dark > relight) dark = 0;
  if (length(draught) > snuff) dark = dt;
  if (dark > 0.2 && relight == 0) kill();
  color.a = mix(color.a, dark > 0 ? 0 : emitter.opacity, approach(25));

  // The streak runs from the wick to the tip.
  vec3 gutter = noise(vec3(7 * time, 50 * trait(1), 0));
  vec3 lean = 0.08 * emitter.ambient * ambient_wind(wick) + draught + 0.12 * gutter;
  velocity = normalize(vec3(0, 1, 0) + lean) * size * (16 + 4 * gutter.y);
  position = wick + velocity * (0.1 - dt);
