#version 450
// Sprites, streaks and ribbons. They are lit here, as if they scattered light every way.
#extension GL_EXT_control_flow_attributes : require

#include "shaders/render/daylight.glsl"
#include "shaders/render/shadow.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 color;
layout(location = 2) in vec4 shape;
layout(location = 3) in vec2 softness_and_seed;

layout(location = 0) out vec4 out_color;
layout(location = 1) out vec4 out_shape;
layout(location = 2) out vec3 out_detail;

void main() {
  gl_Position = frame.clip_from_world[0] * vec4(position, 1.0);
  vec3 direction = normalize(position);
  float sunshine = Sunshine(position, SunDirection(), gl_Position.w);
  vec3 light = kSkyLight + kSunLight * (0.15 + sunshine * (0.4 + 0.5 * SunNearness(direction)));
  light = Hazed(light * LinearFromDisplay(color.rgb), direction, length(position));
  out_color = vec4(mix(DisplayFromLinear(ToneMapped(light)), color.rgb, shape.z), color.a);
  out_shape = shape;
  out_detail = vec3(softness_and_seed, gl_Position.w);
}
