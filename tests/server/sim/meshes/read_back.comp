#version 450
// Runs the vertex shader's own Deform over a model, and keeps what it gives.

#include "shaders/render/bend/instance_layout.h"

layout(local_size_x = 64) in;

// BendVertex is eight vectors.
struct PackedVertex {
  vec4 position;
  vec4 normal;
  uvec4 joints;
  vec4 weights;
  BendVertex bend;
};

layout(binding = 0, std430) readonly buffer InstanceBlock {
  InstanceData instance;
  ivec4 variant;
};
layout(binding = 1, std430) readonly buffer ExtrasBlock { vec4 extras[]; };
layout(binding = 2, std430) buffer VerticesBlock { PackedVertex vertices[]; };

#include "shaders/render/bend/deform.glsl"

void main() {
  uint index = gl_GlobalInvocationID.x;
  if (index >= vertices.length()) return;
  PackedVertex stored = vertices[index];
  Vertex vertex =
      Vertex(stored.position.xyz, stored.normal.xyz, stored.bend, stored.joints, stored.weights);
  BentPoint bent = Deform(vertex, instance, variant.x);
  vertices[index].position.xyz = bent.position;
  vertices[index].normal.xyz = normalize(bent.normal);
}
