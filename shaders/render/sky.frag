#version 450

#include "shaders/render/daylight.glsl"
#include "shaders/render/frame.glsl"

layout(location = 0) in vec3 ray;

layout(location = 0) out vec4 out_color;

void main() {
  vec3 direction = normalize(ray);
  float up = max(direction.y, 0.0);
  vec3 light = mix(HazeColor(direction), kZenith, up * 1.16 / (up + 0.16));

  float from_sun = 1.0 - dot(direction, SunDirection());
  light +=
      kSunLight * (0.0012 / (from_sun + 0.003) + 8.0 - 8.0 * smoothstep(8e-5, 12e-5, from_sun));

  // Half a level of noise keeps the gradient from banding.
  float dither = fract(dot(gl_FragCoord.xy, vec2(0.7549, 0.5698))) - 0.5;
  out_color = WithBrightness(DisplayFromLinear(ToneMapped(light)) + dither / 255.0);
}
