#version 450
// The cross-fade of a part with no alpha test, for the depth pre-pass and the shadow map.

#include "shaders/render/fade.glsl"

layout(location = 7) flat in float fade;

void main() {
  if (IsFadedOut(fade)) discard;
}
