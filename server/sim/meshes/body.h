// What the wind moves: an instance, one of a scatter's, or an actor with a model.
#pragma once

#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "common/bend/rig.h"
#include "server/sim/actors/actor_system.h"
#include "server/sim/meshes/flow.h"
#include "server/sim/meshes/spring.h"

namespace squall {

// What the bodies of one of the scene's models share.
struct BodyModel {
  v1::Model settings;
  RigMeasures measures;
  Transform fit;
  bool is_skinned = false;
  // The name of measures.carrier, if it has one.
  std::string carrier;

  // What a tick reads.
  SpringStep zone_spring;
  bool per_branch = false;
  float per_half_speed = 0;
  float scroll_seconds = 0;
  uint32_t branch_phase_step = 0;
  float wave_phase_step = 0;
  FlipSchedule schedule;

  void Tune(const v1::Model& model, const Clock& clock);

  size_t zone_count() const { return per_branch ? measures.zones.size() : 0; }

  // Where a steady wind holds the lean. Drag on a plant grows more slowly than the square of the
  // speed, because the plant folds away from it, and the lean levels off at 1 as it lies down.
  glm::vec3 SteadyLean(const glm::vec3& wind, float speed) const {
    const float ratio = speed * per_half_speed;
    const float root = std::sqrt(ratio);
    return wind * (root * per_half_speed / (1 + ratio * root));
  }
};

// All that a plain body carries from tick to tick. It has no padding, and is hashed as words.
struct BodyState {
  // 1 long in the strongest steady wind.
  Spring lean;
  // The quicker lean of branches that feel their own wind, where no motor sets them apart.
  Spring crown;
  glm::vec3 wind{0};
  float speed = 0;  // Of the wind, smoothed.
  // Nears 1 while the wind drops, and 0 otherwise.
  float settling = 0;
  Flow flow;
  // Of the trunk, the branches and the waves. 2^32 is kernel::kPhaseWrap turns.
  glm::uvec3 phases{0};
};

// The rest of what a tick reads of a body.
struct BodyTuning {
  const BodyModel* model = nullptr;
  SpringStep spring;
  glm::vec3 stem{0};
  // It samples the wind no further than this from its feeling point, in metres.
  float reach = 0;
  glm::vec3 velocity{0};
  uint32_t sway_phase_step = 0;
  // Of its name, place and motion.
  uint32_t digest = 0;
  bool has_zones = false;
  // If it is not negative, it stands in for the scene's wind. In m/s.
  float own_speed = -1;
};

struct Zone {
  Spring lean;
  float speed = 0;
};

// Says what a body is. Bodies are kept in this order.
struct BodyKey {
  bool is_actor = false;
  std::string name;
  std::string scatter;

  bool operator==(const BodyKey&) const = default;
  bool operator<(const BodyKey& other) const {
    return std::tie(is_actor, name, scatter) < std::tie(other.is_actor, other.name, other.scatter);
  }
};

struct BodyLook {
  bool muted = false;
  bool solo = false;
};

// What only edits, riders, pendulums and large trees need.
struct Body {
  BodyKey key;
  uint32_t random = 0;
  std::string model;
  std::string parent;
  BodyLook look;
  bool on_ground = false;
  Transform local;
  Transform world;
  // Of the point where it feels the wind, so a turn of the head blows the hair.
  Motion motion;

  SpringStep swing_step;
  Spring swing;
  // Empty while they would all equal the crown, as they do far from any motor.
  std::vector<Zone> zones;
};

// Where a body is now.
struct BodyPlace {
  Transform world;
  // From the model's units to the world, as far as its moving parts go.
  Transform carried;
  bool jumped = false;
};
BodyPlace PlaceBody(const Body& body, const BodyModel& model, const ActorSystem& actors);

// Where the wind is felt, as a share of the stem.
inline constexpr double kFeelingHeight = 0.6;
glm::dvec3 FeelingPoint(const BodyModel& model, const Transform& carried);

// Fits the body's springs to its model and size.
void TuneBody(const BodyModel& model, const Clock& clock, Body& body, BodyTuning& tuning);

// Turns a phase's rate in Hz into what a tick adds to it.
double PhaseStep(double frequency, double dt);

// The part of `vector` that lies across `stem`.
glm::vec3 AcrossStem(const glm::vec3& vector, const glm::vec3& stem);

}  // namespace squall
