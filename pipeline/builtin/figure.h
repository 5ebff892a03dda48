// The figure's skeleton. It faces +Z, so its left is +X. At rest no joint is turned.
#pragma once

#include <array>
#include <glm/vec3.hpp>
#include <string_view>

#include "pipeline/builtin/shapes.h"
#include "squall/v1/asset.pb.h"

namespace squall::builtin {

// Each right joint comes kRightSide after its left one.
enum Joint {
  kHips,
  kSpine,
  kChest,
  kNeck,
  kHead,
  kUpperArm,
  kForearm,
  kHand,
  kThigh,
  kShin,
  kFoot,
};
inline constexpr int kRightSide = 6;
inline constexpr int kJointCount = kFoot + kRightSide + 1;

struct JointAtRest {
  std::string_view name;
  Joint parent;
  glm::vec3 position;  // In model space.
};

// The middle and the left. The head's joint is in the middle of the skull, for hair to ride on.
inline constexpr std::array<JointAtRest, kFoot + 1> kSkeleton = {{
    {"hips", kHips, {0, 0.97F, 0}},
    {"spine", kHips, {0, 1.1F, 0}},
    {"chest", kSpine, {0, 1.3F, 0}},
    {"neck", kChest, {0, 1.45F, 0}},
    {"head", kNeck, {0, 1.68F, 0.01F}},
    {"upper_arm", kChest, {0.2F, 1.42F, 0}},
    {"forearm", kUpperArm, {0.245F, 1.15F, -0.01F}},
    {"hand", kForearm, {0.272F, 0.9F, 0.01F}},
    {"thigh", kHips, {0.092F, 0.92F, 0}},
    {"shin", kThigh, {0.092F, 0.5F, 0}},
    {"foot", kShin, {0.092F, 0.08F, 0}},
}};

inline constexpr glm::vec3 kSkullRadii(0.088F, 0.115F, 0.102F);

// A direction from the middle of the skull. `down` runs from the crown at 0 to the hairline at 1.
glm::vec3 ScalpDirection(float compass_degrees, float down);

// The skull above the hairline, `scale` times as large.
void AddScalp(Mesh& mesh, const glm::vec3& center, float scale);

// Walks on the spot. Its feet do not slide when it is carried at 1.2 m/s.
v1::ModelClip WalkClip();
v1::ModelClip IdleClip();
// Likewise, at about 4 m/s.
v1::ModelClip RunClip();

}  // namespace squall::builtin
