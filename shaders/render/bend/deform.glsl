// The one place where a model's vertex gets its place in the world. Every pass calls Deform, so
// depth, shading and shadows always agree.

#include "shaders/render/bend/instance_layout.h"

struct Vertex {
  vec3 position;
  vec3 normal;
};

vec3 Turned(vec3 v, vec3 axis, float angle) {
  vec3 across = cross(axis, v);
  return v + across * sin(angle) + cross(axis, across) * (1.0 - cos(angle));
}

// Normals go by the inverse transpose. The cofactors give that up to the determinant, whose sign
// keeps a mirrored instance's normals pointing outward.
vec3 NormalInWorld(mat3 axes, vec3 normal) {
  mat3 cofactors = mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1]));
  return cofactors * normal / dot(axes[0], cofactors[0]);
}

// From the model's space to the world's, relative to the camera.
//
// A point at a share h of the height turns about the root by h times the lean, so it keeps its
// distance from the root. With g the gradient of h and u = lean x offset, the bend's Jacobian is
// R (I + u g'), and so it takes a normal n to R ((1 + g.u) n - (u.n) g).
Vertex Deform(Vertex rest, InstanceData instance) {
  mat3 axes = mat3(instance.axis_x.xyz, instance.axis_y.xyz, instance.axis_z.xyz);
  vec3 from_root = rest.position - instance.root.xyz;
  vec3 offset = axes * from_root;
  float angle = instance.lean.w * from_root.y * instance.root.w;

  vec3 n = NormalInWorld(axes, rest.normal);
  vec3 g = NormalInWorld(axes, vec3(0.0, instance.root.w, 0.0));
  vec3 u = cross(instance.lean.xyz, offset) * instance.lean.w;
  n = max(1.0 + dot(g, u), 0.05) * n - dot(u, n) * g;

  vec3 root = instance.origin.xyz + axes * instance.root.xyz;
  return Vertex(root + Turned(offset, instance.lean.xyz, angle),
                normalize(Turned(n, instance.lean.xyz, angle)));
}
