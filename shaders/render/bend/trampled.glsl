// Pushes a model's low parts aside where the ground is trampled. It comes after any way of bending,
// and goes by where a vertex rests, so that parts that are joined stay joined.

#include "shaders/render/trample.glsl"

layout(set = 0, binding = kTrampleBinding) uniform sampler2D trample_map;

BentPoint Trampled(BentPoint point, Vertex vertex, InstanceData instance, float layer) {
  const float kSmallPlantMetres = 2.5;
  mat3 axes = mat3(instance.axis_x.xyz, instance.axis_y.xyz, instance.axis_z.xyz);
  vec3 rest = axes * vertex.position;
  vec4 mark = TrampleAt(trample_map, frame.trample, instance.origin.xz + rest.xz, layer);
  // A small plant gives way as a whole. Of a tree, only what is out on a limb does.
  float on_limb = clamp(length(axes * vertex.bend.branch.xyz), 0.0, 1.0) *
                  float(vertex.bend.branch_axis.xyz != vec3(0.0));
  float freedom = max(max(on_limb, vertex.bend.pivot.w),
                      clamp(kSmallPlantMetres + 1.0 - instance.bend.height, 0.0, 1.0));
  float height = max(rest.y, 0.0);
  float below_ceiling = clamp(2.5 * (1.0 - height / frame.trample_ceiling.x), 0.0, 1.0);
  vec2 tilt = mark.zw * (instance.origin.w * freedom * below_ceiling * Pressed(mark, height));
  vec3 half_turn = 0.55 * vec3(tilt.y, 0.0, -tilt.x);
  vec3 arm = vec3(0.0, min(height, kMostTrampledMetres), 0.0);
  return BentPoint(point.position + Turn(arm, half_turn) - arm, Turn(point.normal, half_turn));
}
