#version 450
// Short turf, with a faint line every metre and a stronger one every ten.

#include "shaders/render/frame.glsl"
#include "shaders/render/noise.glsl"
#include "shaders/render/surface.glsl"

const vec3 kLush = vec3(0.335, 0.41, 0.265);
const vec3 kDry = vec3(0.465, 0.465, 0.335);
const vec3 kLine = vec3(0.62, 0.64, 0.52);

layout(location = 0) in vec3 ray;

layout(location = 0) out vec4 out_albedo;
layout(location = 1) out vec4 out_normal;

// `cells` to the ground's period. It fades out as its cells shrink to a pixel.
float Patches(vec2 at, float pixel_metres, uint cells) {
  float per_metre = float(cells) / kGroundPeriodMetres;
  return ValueNoise(at * per_metre, cells) * max(1.0 - pixel_metres * per_metre, 0.0);
}

float GridLines(vec2 at, vec2 pixel_metres, float spacing) {
  vec2 away = abs(fract(at / spacing + 0.5) - 0.5) * spacing;
  vec2 line = max(1.0 - away / pixel_metres, 0.0) * max(1.0 - 6.0 * pixel_metres / spacing, 0.0);
  return max(line.x, line.y);
}

void main() {
  vec2 from_eye = ray.xz * (frame.eye.y / max(-ray.y, 1e-5));
  vec2 pixel = fwidth(from_eye) + 1e-6;
  float pixel_metres = max(pixel.x, pixel.y);
  vec2 at = frame.eye.xz + from_eye;

  // Whole-number shears hide the lattice and keep the period.
  float dryness = 0.45 + 0.3 * Patches(at + vec2(at.y, -at.x), pixel_metres, 64u) +
                  0.16 * Patches(2.0 * at + vec2(-at.y, at.x), pixel_metres, 256u);
  vec3 color = mix(kLush, kDry, dryness) * (1.0 + 0.06 * Patches(at, pixel_metres, 16384u));
  color = mix(color, kLine, 0.11 * GridLines(at, pixel, 1.0) + 0.16 * GridLines(at, pixel, 10.0));
  PackSurface(Surface(color, vec3(0.0, 1.0, 0.0), 0.0, 1.0, false), out_albedo, out_normal);
}
