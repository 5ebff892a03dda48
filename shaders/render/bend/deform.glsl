// The one place where a model's vertex gets its place in the world. Every pass calls Deform, so
// depth, shading and shadows always agree. The includer declares the array `extras`.

#include "shaders/render/bend/bend.glsl"
#include "shaders/render/bend/instance_layout.h"

struct Vertex {
  vec3 position;
  vec3 normal;
  BendVertex bend;
  uvec4 joints;
  vec4 weights;
};

// Normals go by the inverse transpose. The cofactors give that up to the determinant, whose sign
// keeps a mirrored instance's normals pointing outward.
vec3 NormalInWorld(mat3 axes, vec3 normal) {
  mat3 cofactors = mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1]));
  return cofactors * normal / dot(axes[0], cofactors[0]);
}

mat4 JointMatrix(int first, uint joint) {
  int at = first + 4 * int(joint);
  return mat4(extras[at], extras[at + 1], extras[at + 2], extras[at + 3]);
}

// From the model's space to the world's axes, relative to the instance's origin. This mirrors
// BendVertexOf in common/bend.
BentPoint Deform(Vertex vertex, InstanceData instance, int variant) {
  mat3 axes = mat3(instance.axis_x.xyz, instance.axis_y.xyz, instance.axis_z.xyz);
  vec3 position = axes * vertex.position;
  if ((variant & kVariantPosed) != 0) {
    mat4 skin = JointMatrix(instance.first_joint, vertex.joints.x) * vertex.weights.x +
                JointMatrix(instance.first_joint, vertex.joints.y) * vertex.weights.y +
                JointMatrix(instance.first_joint, vertex.joints.z) * vertex.weights.z +
                JointMatrix(instance.first_joint, vertex.joints.w) * vertex.weights.w;
    position = axes * (skin * vec4(vertex.position, 1.0)).xyz;
    axes = axes * mat3(skin);
  }
  if ((variant & kVariantStill) != 0)
    return BentPoint(position, NormalInWorld(axes, vertex.normal));
  BendWind wind = instance.bend.wind;
  if ((variant & kVariantZoned) != 0) {
    vec4 zone =
        extras[instance.first_zone + int(clamp(vertex.bend.piece.z, 0, instance.zones - 1))];
    wind = BendWind(zone.xyz, zone.w);
  }
  if ((variant & kVariantFlutters) == 0) vertex.bend.pivot.w = 0.0;
  return Bend(BentPoint(position, NormalInWorld(axes, vertex.normal)),
              PlaceBendVertex(vertex.bend, axes[0], axes[1], axes[2]), instance.bend, wind,
              variant & kVariantModeBits);
}
