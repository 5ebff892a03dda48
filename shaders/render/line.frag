#version 450
// A smooth line with a dark rim, so that it reads against both sky and leaves.

#include "shaders/render/frame.glsl"
#include "shaders/render/overlay.glsl"

const float kRimOpacity = 0.3;
const float kHiddenOpacity = 0.28;

layout(location = 0) in vec3 place;
layout(location = 1) in vec2 across;
layout(location = 2) flat in vec4 color;

layout(location = 0) out vec4 out_color;

void main() {
  float inside = across.y - abs(across.x);
  float core = clamp(inside + 0.5, 0.0, 1.0);
  float rim = kRimOpacity * clamp(inside + 1.5, 0.0, 1.0);
  float opacity = color.a * (IsBehindScene(place) ? kHiddenOpacity : 1.0);
  out_color = vec4(color.rgb * core, max(core, rim)) * opacity;
}
