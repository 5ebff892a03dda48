#version 450
// Cuts a quad to the outline of a leaf.

#include "shaders/render/surface.glsl"

layout(location = 0) in vec2 place;  // From -1 to 1, across and toward the tip.
#ifndef SHADOW
layout(location = 1) in vec3 color;
layout(location = 2) in vec3 normal;

layout(location = 0) out vec4 out_albedo;
layout(location = 1) out vec4 out_normal;
#endif

void main() {
#ifndef SHADOW
  float rib = 0.8 + 0.2 * min(abs(place.x) * 7.0, 1.0);
  PackSurface(Surface(color * rib, normalize(gl_FrontFacing ? -normal : normal), 0.2, 1.0, false),
              out_albedo, out_normal);
#endif
  if (abs(place.x) > (1.0 - place.y * place.y) * (0.9 - 0.45 * place.y)) discard;
}
