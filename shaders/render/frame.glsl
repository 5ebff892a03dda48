// What every pass can read.
#ifndef SQUALL_SHADERS_RENDER_FRAME_GLSL_
#define SQUALL_SHADERS_RENDER_FRAME_GLSL_

#include "shaders/render/layouts.h"

layout(set = 0, binding = kFrameBinding, std140) uniform FrameBlock { FrameData frame; };
layout(push_constant) uniform DrawBlock { DrawData draw; };

vec3 RayAt(vec2 clip) {
  return frame.ray_forward.xyz + clip.x * frame.ray_right.xyz + clip.y * frame.ray_down.xyz;
}

// How far something has crossed the picture between two clip positions, to the right and up.
vec2 PixelsBetween(vec4 then, vec4 now) {
  return (now.xy / now.w - then.xy / then.w) * vec2(0.5, -0.5) * frame.picture.xy;
}

vec3 MotionColor(vec2 pixels) { return vec3(0.5 + 0.5 * pixels / (length(pixels) + 1.0), 0.5); }

// Corners of one triangle that covers the picture.
vec2 CoveringCorner(int index) { return vec2(index == 1 ? 3.0 : -1.0, index == 2 ? 3.0 : -1.0); }

#endif  // SQUALL_SHADERS_RENDER_FRAME_GLSL_
