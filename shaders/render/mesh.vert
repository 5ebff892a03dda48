#version 450
// Models, in every pass. With DEPTH_ONLY it leaves out what only shading needs.

#include "shaders/render/bend/deform.glsl"
#include "shaders/render/frame.glsl"

// A software driver reads an instance's data once for each vertex, unless a push constant names it.
layout(constant_id = 0) const bool kOneAtATime = false;

layout(set = 0, binding = kInstancesBinding, std430) readonly buffer InstancesBlock {
  InstanceData instances[];
};

layout(location = 0) in uint instance_index;
layout(location = 1) in vec3 position;
layout(location = 2) in vec3 normal;
layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 tint;

// The G-buffer pass keeps only what has exactly the pre-pass's depth.
invariant gl_Position;
layout(location = 0) out vec2 out_uv;
#ifndef DEPTH_ONLY
layout(location = 1) out vec3 out_normal;
layout(location = 2) out vec4 out_tint;
#endif

void main() {
  uint index = kOneAtATime ? uint(draw.instance) : instance_index;
  Vertex placed = Deform(Vertex(position, normal), instances[index]);
  gl_Position = frame.clip_from_world[draw.view] * vec4(placed.position, 1.0);
  out_uv = uv;
#ifndef DEPTH_ONLY
  out_normal = placed.normal;
  out_tint = vec4(tint.rgb * draw.color.rgb, tint.a);
#endif
}
