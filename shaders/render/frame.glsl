// What every pass can read.
#ifndef SQUALL_SHADERS_RENDER_FRAME_GLSL_
#define SQUALL_SHADERS_RENDER_FRAME_GLSL_

#include "shaders/render/layouts.h"

layout(set = 0, binding = kFrameBinding, std140) uniform FrameBlock { FrameData frame; };
layout(push_constant) uniform DrawBlock { DrawData draw; };

vec3 RayAt(vec2 clip) {
  return frame.ray_forward.xyz + clip.x * frame.ray_right.xyz + clip.y * frame.ray_down.xyz;
}

// Corners of one triangle that covers the picture.
vec2 CoveringCorner(int index) { return vec2(index == 1 ? 3.0 : -1.0, index == 2 ? 3.0 : -1.0); }

#endif  // SQUALL_SHADERS_RENDER_FRAME_GLSL_
