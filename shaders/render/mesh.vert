#version 450
// Models, in every pass. With DEPTH_ONLY it leaves out what only shading needs.

#include "shaders/render/bend/instance_layout.h"
#include "shaders/render/frame.glsl"

// A software driver reads an instance's data once for each vertex, unless a push constant names it.
layout(constant_id = 0) const bool kOneAtATime = false;
layout(constant_id = 2) const int kVariant = 0;

layout(set = 0, binding = kInstancesBinding, std430) readonly buffer InstancesBlock {
  InstanceData instances[];
};
layout(set = 0, binding = kExtrasBinding, std430) readonly buffer ExtrasBlock { vec4 extras[]; };

#include "shaders/render/bend/debug_views.glsl"
#include "shaders/render/bend/deform.glsl"
#include "shaders/render/bend/trampled.glsl"

layout(location = 0) in uint instance_index;
layout(location = 1) in vec3 position;
layout(location = 2) in vec3 normal;
layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 tint;
layout(location = 5) in uvec4 joints;
layout(location = 6) in vec4 weights;
layout(location = 7) in vec4 wind[8];

// The G-buffer pass keeps only what has exactly the pre-pass's depth.
invariant gl_Position;
layout(location = 0) out vec2 out_uv;
layout(location = 7) flat out float out_fade;
#ifdef CRUMBLES
layout(location = 8) out vec3 out_rest_position;
#endif
#ifndef DEPTH_ONLY
layout(location = 1) out vec3 out_normal;
layout(location = 2) out vec4 out_tint;

// In a debug view, each instance is followed by another to compare it with: itself a moment ago, or
// in still air.
vec3 Debugged(Vertex vertex, uint index, vec3 place) {
  InstanceData other = instances[index + 1];
  BentPoint bent = Deform(vertex, other, kVariant);
  if ((kVariant & kVariantTrampled) != 0) bent = Trampled(bent, vertex, other, 1.0);
  vec3 other_place = other.origin.xyz + bent.position;
  vec2 pixels = PixelsBetween(frame.clip_from_world[0] * vec4(other_place, 1.0), gl_Position);
  return DebugColor(draw.bend_view, vertex.bend, instances[index].bend, place - other_place,
                    pixels);
}
#endif

void main() {
  uint index = kOneAtATime ? uint(draw.instance) : instance_index;
  BendVertex bend =
      BendVertex(wind[0], wind[1], wind[2], wind[3], wind[4], wind[5], wind[6], wind[7]);
  Vertex vertex = Vertex(position, normal, bend, joints, weights);
  BentPoint bent = Deform(vertex, instances[index], kVariant);
  if ((kVariant & kVariantTrampled) != 0) bent = Trampled(bent, vertex, instances[index], 0.0);
  vec3 place = instances[index].origin.xyz + bent.position;
  gl_Position = frame.clip_from_world[draw.view] * vec4(place, 1.0);
  out_uv = uv;
  out_fade = (kVariant & kVariantFading) != 0 ? instances[index].fade.x : 0.0;
#ifdef CRUMBLES
  out_rest_position = position;
#endif
#ifndef DEPTH_ONLY
  out_normal = normalize(bent.normal);
  out_tint = vec4(mix(vec3(1.0), tint.rgb, instances[index].tinted) * draw.color.rgb, tint.a);
  if ((kVariant & kVariantStill) != 0)
    out_tint.rgb *=
        vec3(instances[index].axis_x.w, instances[index].axis_y.w, instances[index].axis_z.w);
  if ((kVariant & kVariantModeBits) == kBendVertexColor)
    out_tint.a *= clamp(bend.color.w, 0.0, 1.0);
  if ((kVariant & kVariantDebug) != 0) out_tint.rgb = Debugged(vertex, index, place);
#endif
}
