// Reads the trample map (client/render/trample_map.h).

// `field` is its corner's X and Z, 1 over its side, and its count of layers. `layer` 1 is the
// previous tick's. Outside the field it gives the rim, which is never trampled.
vec4 TrampleAt(sampler2D map, vec4 field, vec2 place, float layer) {
  vec2 within = clamp((place - field.xy) * field.z, 0.0, 1.0);
  return textureLod(map, vec2(within.x, (within.y + min(layer, field.w - 1.0)) / field.w), 0.0);
}

// From 1 if the mark pushes right down on something that high, through 0, to below 0 as it
// overshoots.
float Pressed(vec4 mark, float height) {
  return mark.y * clamp((height - mark.x) / (0.6 * height + 1e-4), 0.0, 1.0);
}
