#version 450
// The reference test, for the depth pre-pass and the shadow map.

#include "shaders/render/crumble/surface.glsl"
#include "shaders/render/frame.glsl"

layout(constant_id = 1) const bool kAlphaTest = false;

layout(set = 1, binding = kColorBinding) uniform sampler2D base_color;

layout(location = 0) in vec2 uv;

void main() {
  if (kAlphaTest && texture(base_color, uv).a < draw.alpha_cutoff) discard;
  if (LevelHere(uv) < crumble.cut) discard;
}
