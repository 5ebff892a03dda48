// What bend.glsl is given, declared once for C++ and GLSL. Both lay these out alike (std430).
// C++ includes it through common/bend/bend.h.
#ifndef SQUALL_BEND_LAYOUT_H_
#define SQUALL_BEND_LAYOUT_H_

const int kBendPivot = 0;
const int kBendVertexColor = 1;
const int kBendSkeleton = 2;

// The _WIND attributes of a vertex. Offsets lead from the vertex, so they survive a move of the
// art.
struct BendVertex {
  // xyz: to its pivot. w: the mask, from 0 where it is held to 1 where it is freest.
  vec4 pivot;
  // x: the length of its piece. y: the piece's phase, from 0 to 1. z: its zone. w: the trunk's
  // length.
  vec4 piece;
  // xyz: to the foot of its trunk. w: how far along the trunk it is, from 0 to 1.
  vec4 trunk;
  // xyz: to the origin of its branch. w: the branch's phase.
  vec4 branch;
  // xyz: from that origin to the branch's tip; 0 if it is on no branch.
  vec4 branch_axis;
  vec4 twig;
  vec4 twig_axis;
  // x: how free the leaf's edge is. y: the leaf's phase. z: its stiffness. w: ambient occlusion.
  vec4 color;
};

// The wind on an instance, or on one zone of it.
struct BendWind {
  // Where the spring leans. It is 1 long in the strongest steady wind.
  vec3 lean;
  // From 0 in still air to 1.
  float strength;
};

// One instance at one moment, in the world's axes.
struct BendInstance {
  BendWind wind;

  // The tangent of the angle by which the trunk's top leans, toward where it leans.
  vec3 trunk_lean;
  float trunk_bend;

  // Two places of the instance's origin in the noise, and their weights.
  vec3 old_noise;
  float old_weight;
  vec3 new_noise;
  float new_weight;

  float movement;
  float flutter;
  float leaf_bend;
  float stretchiness;

  float stiffness;
  float log2_density;
  float branch_lean;  // Radians.
  float branch_bounce;

  float twigs;
  float branch_phase;  // Turns. It may wrap at any multiple of 8.
  float wave_phase;    // Likewise, at any multiple of 1,000.
  int mode;

  float wave_edge;
  float wave_leaf;
  // No part of the bend: these two are for debug views.
  float fade;
  float height;
};

#endif  // SQUALL_BEND_LAYOUT_H_
