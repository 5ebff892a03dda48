#version 450

#include "shaders/render/surface.glsl"

layout(constant_id = 1) const bool kShowsMotion = false;

layout(location = 0) in vec4 color;
layout(location = 1) in vec3 normal;

layout(location = 0) out vec4 out_albedo;
layout(location = 1) out vec4 out_normal;

void main() {
  PackSurface(Surface(color.rgb, normalize(normal), 0.8, color.a, kShowsMotion), out_albedo,
              out_normal);
}
