#version 450
// A soft disc, which is ragged if it is large, and fades where it meets the scene.

#include "shaders/render/frame.glsl"
#include "shaders/render/noise.glsl"

layout(set = 0, binding = kDepthBinding) uniform sampler2D depths;

layout(location = 0) in vec4 color;
layout(location = 1) in vec4 shape;   // Where in the disc, the glow, and how much like a cloud.
layout(location = 2) in vec3 detail;  // Its softness in metres, a seed, and how far ahead it is.

layout(location = 0) out vec4 out_color;

void main() {
  float inside = max(1.0 - dot(shape.xy, shape.xy), 0.0);
  float billow = ValueNoise(shape.xy * 1.7 + detail.y, 64u);
  float cloud = inside * inside * clamp(0.45 + 0.55 * inside + 0.5 * billow, 0.0, 1.0);
  float scene_ahead = kNearMetres / max(texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r, 1e-9);
  float clearance = clamp((scene_ahead - detail.z) / detail.x + 0.5 - 0.5 * shape.w, 0.0, 1.0);
  float opacity = color.a * mix(smoothstep(0.0, 0.7, inside), cloud, shape.w) * clearance;
  // What glows adds more light than it hides.
  out_color = vec4(color.rgb * (1.0 + 0.06 * billow * shape.w), 1.0 - 0.3 * shape.z) * opacity;
}
