// Bends a vertex in the wind, in one of three ways. It compiles as GLSL and as C++, binds nothing,
// and needs only the files that it includes. In a vertex shader:
//
//   BendVertex placed = PlaceBendVertex(attributes, axes[0], axes[1], axes[2]);
//   BentPoint rest = BentPoint(axes * position, world_normal);
//   BentPoint bent = Bend(rest, placed, instance, instance.wind, instance.mode);
//   world_position = origin + bent.position;
//
// where `axes` holds any skinning, and `instance` is filled as in common/bend/bend_instance.cpp.
// Layers apply from the leaf inward, each about rest positions, so what is joined stays joined.
#ifndef SQUALL_BEND_BEND_GLSL
#define SQUALL_BEND_BEND_GLSL

#include "shaders/render/bend/bend_layout.h"
#include "shaders/render/bend/flutter.glsl"

// In the world's axes and in metres, from the instance's origin. The normal need not be 1 long.
struct BentPoint {
  vec3 position;
  vec3 normal;
};

FN vec4 PlaceOffset(vec4 offset, vec3 x, vec3 y, vec3 z) {
  return vec4(x * offset.x + y * offset.y + z * offset.z, offset.w);
}

// From the model's units and axes to the world's.
FN BendVertex PlaceBendVertex(BendVertex vertex, vec3 x, vec3 y, vec3 z) {
  vertex.pivot = PlaceOffset(vertex.pivot, x, y, z);
  vertex.trunk = PlaceOffset(vertex.trunk, x, y, z);
  vertex.branch = PlaceOffset(vertex.branch, x, y, z);
  vertex.branch_axis = PlaceOffset(vertex.branch_axis, x, y, z);
  vertex.twig = PlaceOffset(vertex.twig, x, y, z);
  vertex.twig_axis = PlaceOffset(vertex.twig_axis, x, y, z);
  vertex.piece.x *= Sqrt((Dot(x, x) + Dot(y, y) + Dot(z, z)) * 0.333333333f);
  vertex.piece.w *= Length(y);
  return vertex;
}

// Turns about `half_turn` by twice the arctangent of its length: a rotation with no sine in it.
FN vec3 Turn(vec3 v, vec3 half_turn) {
  vec3 across = Cross(half_turn, v);
  return v + (across + Cross(half_turn, across)) *
                 (2.0f * Reciprocal(1.0f + Dot(half_turn, half_turn)));
}

// The shortest turn from one direction to another.
FN vec3 HalfTurnBetween(vec3 from, vec3 to) {
  float lengths = Sqrt(Dot(from, from) * Dot(to, to));
  return Cross(from, to) * Reciprocal(max(lengths + Dot(from, to), 0.01f * lengths));
}

// Moves a point by `push`, then back toward its old distance from the root at the end of `arm`.
// A push that grows as a power along the arm tilts the surface by about `slope` times as much.
FN BentPoint Lean(BentPoint point, vec3 arm, vec3 push, float slope, float stretchiness) {
  vec3 pushed = arm + push;
  float squared = Dot(arm, arm);
  float per_length = InverseSqrt(Dot(pushed, pushed));
  float pull = 1.0f - stretchiness;
  // Written as a difference, so that no push gives exactly no change.
  float shrink = Length(arm) * (per_length - InverseSqrt(squared));
  point.position += push + pushed * ((squared > 0.0f ? shrink : -1.0f) * pull);
  vec3 kept = push - pushed * (Dot(push, pushed) * per_length * per_length * pull);
  point.normal = Turn(point.normal, HalfTurnBetween(arm, pushed + kept * (slope - 1.0f)));
  return point;
}

// After Feeley's "Interactive Wind and Vegetation in God of War": the mean of lean and noise.
FN BentPoint BendLeaf(BentPoint point, BendVertex vertex, BendInstance instance, BendWind wind) {
  vec3 place = point.position + vec3(vertex.pivot) * instance.stiffness;
  vec3 noise = Flutter(place + instance.old_noise, instance.log2_density) * instance.old_weight +
               Flutter(place + instance.new_noise, instance.log2_density) * instance.new_weight;
  float reach =
      instance.movement * vertex.piece.x * Pow(Saturate(vertex.pivot.w), instance.leaf_bend);
  vec3 push = (wind.lean + noise * (wind.strength * instance.flutter)) * (0.5f * reach);
  return Lean(point, -vec3(vertex.pivot), push, instance.leaf_bend, instance.stretchiness);
}

// After Rockenbeck's talk on the wind of Ghost of Tsushima: a limb turns about its origin, away
// from the wind, and bounces at a phase of its own. `rest` is where the point was before any bend.
FN BentPoint BendLimb(BentPoint point, vec3 rest, vec4 limb, vec3 axis, float trunk_length,
                      float rate, float amount, BendInstance instance, BendWind wind) {
  // Rates are whole eighths, so the phase can wrap.
  float own_rate = rate * (0.75f + 0.125f * floor(5.0f * limb.w));
  float phase = instance.branch_phase * own_rate + limb.w * 37.0f;
  float swell = 0.7f + 0.3f * SinTurns(instance.branch_phase * 0.125f + limb.w * 91.0f);
  float second = SinTurns(phase + instance.branch_phase * 0.25f + limb.w * 53.0f);
  vec3 bounce = vec3(second * 0.6f, SinTurns(phase), CosTurns(phase + limb.w) * 0.6f);
  vec3 push =
      wind.lean * instance.branch_lean + bounce * (instance.branch_bounce * wind.strength * swell);

  float per_length = InverseSqrt(Dot(axis, axis));
  float along = Saturate(Length(vec3(limb)) * per_length);
  float suppleness = Reciprocal(1.0f + 3.0f * Reciprocal(trunk_length * per_length));
  vec3 half_turn = Cross(axis, push) * (0.5f * per_length * amount * suppleness);
  vec3 arm = point.position - (rest + vec3(limb));
  point.position += Turn(arm, half_turn * (0.4f + 0.6f * along)) - arm;
  point.normal = Turn(point.normal, half_turn * (0.4f + 1.2f * along));
  return point;
}

// From -0.5 to 0.5, once a turn.
FN float SmoothTriangleWave(float turns) {
  return Ease(abs(2.0f * (turns - floor(turns)) - 1.0f)) - 0.5f;
}

// The detail bending of "Vegetation Procedural Animation and Shading in Crysis" (GPU Gems 3): edges
// ripple along the level part of the normal, and whole leaves nod up and down.
FN BentPoint BendDetail(BentPoint point, BendVertex vertex, BendInstance instance, BendWind wind) {
  float size = max(vertex.piece.x, vertex.piece.w);
  float leaf_phase = instance.wave_phase + vertex.color.y * 8.0f;
  float edge_phase = leaf_phase + Dot(point.position, vec3(4.0f)) * Reciprocal(size);
  float ripple = SmoothTriangleWave(edge_phase * 1.975f) + SmoothTriangleWave(edge_phase * 0.793f);
  float nod = SmoothTriangleWave(leaf_phase * 0.375f) + SmoothTriangleWave(leaf_phase * 0.193f);
  vec3 push =
      DirectionOrZero(point.normal) * (ripple * Saturate(vertex.color.x) * instance.wave_edge);
  push.y = nod * Saturate(1.0f - vertex.color.z) * instance.wave_leaf;
  push *= size * wind.strength;
  vec3 arm = -vec3(vertex.pivot);
  point.position += push;
  point.normal = Turn(point.normal, HalfTurnBetween(arm, arm + push * 2.0f));
  return point;
}

// The same chapter's main bending grows as (1 + h)^4 - (1 + h)^2. Here it ends at 1.
FN float MainBending(float share) {
  float squared = (1.0f + share) * (1.0f + share);
  return (squared * squared - squared) * 0.0833333333f;
}

FN BentPoint BendTrunk(BentPoint point, vec3 rest, BendVertex vertex, BendInstance instance,
                       int mode) {
  float share = Saturate(vertex.trunk.w);
  float weight = mode == kBendVertexColor ? MainBending(share) : Pow(share, instance.trunk_bend);
  float slope = mode == kBendVertexColor ? 1.0f + 1.3f * share : instance.trunk_bend;
  vec3 arm = (point.position - rest) - vec3(vertex.trunk);
  return Lean(point, arm, instance.trunk_lean * (vertex.piece.w * weight), slope, 0.0f);
}

// `wind` is instance.wind, or that of the vertex's zone. `mode` is instance.mode; it comes apart so
// that a shader can make it a constant.
FN BentPoint Bend(BentPoint point, BendVertex vertex, BendInstance instance, BendWind wind,
                  int mode) {
  vec3 rest = point.position;
  if (mode == kBendVertexColor) {
    point = BendDetail(point, vertex, instance, wind);
  } else if (vertex.pivot.w > 0.0f) {
    point = BendLeaf(point, vertex, instance, wind);
  }
  if (mode == kBendSkeleton) {
    point = BendLimb(point, rest, vertex.twig, vec3(vertex.twig_axis), vertex.piece.w, 2.0f,
                     instance.twigs, instance, wind);
    point = BendLimb(point, rest, vertex.branch, vec3(vertex.branch_axis), vertex.piece.w, 1.0f,
                     1.0f, instance, wind);
  }
  return BendTrunk(point, rest, vertex, instance, mode);
}

#endif
