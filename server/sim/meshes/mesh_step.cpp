#include <algorithm>
#include <array>
#include <glm/geometric.hpp>

#include "server/sim/meshes/mesh_system.h"

namespace squall {
namespace {

// The share of the way to its goal that something covers in a tick, closing at `rate` a second.
float Approach(double rate, const Clock& clock) {
  return static_cast<float>(1 - ExactExp(-rate * clock.dt()));
}

constexpr double kSpeedSmoothing = 6;  // 1/s

float SpeedOf(const glm::vec3& wind) { return std::sqrt(kernel::Dot(wind, wind)); }

}  // namespace

void MeshSystem::Follow(size_t index, const BodyPlace& place) {
  Body& body = bodies_[index];
  BodyTuning& tuning = tunings_[index];
  body.world = place.world;
  feeling_points_[index] = body.motion.position();
  tuning.stem = place.carried.basis * glm::dvec3(tuning.model->measures.stem);
  tuning.reach = static_cast<float>(LengthOf(tuning.stem) * kFeelingHeight);
  for (size_t i = 0; i < tuning.model->zone_count(); ++i) {
    const glm::dvec3 zone = place.carried.Apply(tuning.model->measures.zones[i]);
    tuning.reach =
        std::max(tuning.reach, static_cast<float>(LengthOf(zone - feeling_points_[index])));
  }
  tuning.velocity = body.motion.velocity();
  StateHash hash;
  body.motion.AddTo(hash);
  for (int axis = 0; axis < 3; ++axis) hash.Add(body.world.basis[axis]);
  tuning.digest = static_cast<uint32_t>(hash.value() >> 32);
}

void MeshSystem::MoveBodies(const Clock& clock) {
  std::erase_if(movers_, [&](uint32_t index) {
    Body& body = bodies_[index];
    const BodyModel& model = *tunings_[index].model;
    const BodyPlace place = PlaceBody(body, model, actors_);
    body.motion.Step(FeelingPoint(model, place.carried), place.jumped, clock.tick_rate);
    Follow(index, place);
    return body.parent.empty() && body.motion.IsAtRest();
  });
}

// Gusts are wide, so one sample of them serves. A motor's wind is narrow and may pass a tall body
// at any height; higher up it has more leverage.
glm::vec3 MeshSystem::DynamicWind(size_t index) const {
  struct Feeler {
    double height;
    float weight;
  };
  constexpr std::array<Feeler, 3> kFeelers = {{{0.3, 0.2F}, {0.55, 0.4F}, {0.85, 0.4F}}};
  glm::vec3 wind(0);
  for (const auto& [height, weight] : kFeelers) {
    const glm::dvec3 offset = glm::dvec3(tunings_[index].stem) * (height - kFeelingHeight);
    wind += weight * wind_.SampleDynamic(feeling_points_[index] + offset);
  }
  return wind;
}

void MeshSystem::StepRange(size_t begin, size_t end, const Clock& clock) {
  constexpr size_t kBatch = 256;
  constexpr double kSettlingRate = 3;  // 1/s
  const float smoothing = Approach(kSpeedSmoothing, clock);
  const float settling = Approach(kSettlingRate, clock);
  const VolumeBox& box = wind_.box();
  const glm::dvec3 half_box = glm::dvec3(box.cells) * (box.cell_size / 2);
  const glm::dvec3 box_middle = box.origin() + half_box;
  const bool has_dynamic = !wind_.cells().empty();
  const auto may_touch_box = [&](size_t index) {
    const glm::dvec3 away = glm::abs(feeling_points_[index] - box_middle) - half_box;
    return std::max({away.x, away.y, away.z}) <= box.cell_size + tunings_[index].reach;
  };
  // Measured from the volume, so that a scene looks the same wherever it is put.
  const auto fresh_noise = [&](size_t index, uint32_t seed, uint64_t flip) {
    return FreshNoise(bodies_[index].world.position - box.origin(), seed, flip);
  };
  struct Felt {
    glm::vec3 wind;
    float speed;
    glm::vec3 steady_lean;
    bool stirred;
  };
  std::array<glm::vec3, kBatch> winds;
  std::array<Felt, kBatch> felt;
  for (size_t first = begin; first < end; first += kBatch) {
    const size_t count = std::min(kBatch, end - first);
    wind_.SampleAmbient(std::span(feeling_points_).subspan(first, count),
                        std::span(winds).first(count));
    // Roots and divisions are slow to come, so they have a short loop in which they overlap.
    for (size_t i = 0; i < count; ++i) {
      const size_t index = first + i;
      const float own_speed = tunings_[index].own_speed;
      if (own_speed >= 0) winds[i] = ambient_direction_ * own_speed;
      winds[i] -= tunings_[index].velocity;
      Felt& own = felt[i];
      own.stirred =
          own_speed < 0 && ((has_dynamic && may_touch_box(index)) ||
                            wind_.HasFarMotorNear(feeling_points_[index], tunings_[index].reach));
      // Adding 0 turns -0 into 0, which an empty volume and an absent one may differ by.
      own.wind = (own.stirred ? winds[i] + DynamicWind(index) : winds[i]) + 0.0F;
      own.speed = SpeedOf(own.wind);
      own.steady_lean = tunings_[index].model->SteadyLean(own.wind, own.speed);
    }
    for (size_t index = first; index < first + count; ++index) {
      const BodyTuning& tuning = tunings_[index];
      const BodyModel& model = *tuning.model;
      BodyState& state = states_[index];
      const auto& [wind, speed, steady_lean, stirred] = felt[index - first];
      state.wind = wind;
      const float drops = speed <= 0.9F * state.speed ? 1 : 0;
      state.lean.Step(tuning.spring, steady_lean);
      if (model.per_branch && (stirred || tuning.has_zones)) {
        StepZones(index, winds[index - first], smoothing);
      }
      state.crown.Step(model.zone_spring, steady_lean);
      state.settling = FlushSmall(kernel::Lerp(state.settling, drops, settling));
      state.speed = FlushSmall(kernel::Lerp(state.speed, speed, smoothing));
      const auto wave_step =
          static_cast<uint32_t>(model.wave_phase_step * kernel::WaveRate(state.speed));
      state.phases += glm::uvec3(tuning.sway_phase_step, model.branch_phase_step, wave_step);
      if (!state.flow.has_started()) {
        state.flow.old_noise = fresh_noise(index, ~seed_, 0);
        state.flow.new_noise = fresh_noise(index, seed_, 0);
      }
      if (state.flow.Step(model.schedule, state.speed, wind * model.scroll_seconds)) {
        state.flow.new_noise = fresh_noise(index, seed_, clock.tick);
      }
    }
  }
}

// Gusts are wider than a tree, so only the dynamic wind sets its zones apart. A forest pays for
// those near a motor alone.
void MeshSystem::StepZones(size_t index, const glm::vec3& ambient_wind, float smoothing) {
  constexpr float kLeastWind = 0.01F, kLeastLean = 1e-4F;
  Body& body = bodies_[index];
  const BodyState& state = states_[index];
  const BodyModel& model = *tunings_[index].model;
  const Transform placement = body.world * model.fit;
  std::array<glm::vec3, kMostZones> winds;
  bool apart = false;
  for (size_t i = 0; i < model.zone_count(); ++i) {
    winds[i] = ambient_wind + wind_.SampleDynamic(placement.Apply(model.measures.zones[i]));
    apart = apart || SpeedOf(winds[i] - state.wind) > kLeastWind;
  }
  for (const Zone& zone : body.zones) {
    apart = apart || SpeedOf(zone.lean.position - state.crown.position) > kLeastLean ||
            std::abs(zone.speed - state.speed) > kLeastWind;
  }
  tunings_[index].has_zones = apart;
  body.zones.resize(apart ? model.zone_count() : 0, {state.crown, state.speed});
  for (size_t i = 0; i < body.zones.size(); ++i) {
    Zone& zone = body.zones[i];
    const float speed = SpeedOf(winds[i]);
    zone.lean.Step(model.zone_spring, model.SteadyLean(winds[i], speed));
    zone.speed = FlushSmall(kernel::Lerp(zone.speed, speed, smoothing));
  }
}

void MeshSystem::StepPendulum(size_t index) {
  constexpr float kHighestSwing = 0.97F;
  Body& body = bodies_[index];
  const BodyModel& model = *tunings_[index].model;
  const glm::vec3 across = AcrossStem(states_[index].wind, tunings_[index].stem);
  const float amount = std::min(static_cast<float>(model.settings.sway().amount()), kHighestSwing);
  body.swing.Swing(body.swing_step, model.SteadyLean(across, SpeedOf(across)) * amount);
}

absl::Status MeshSystem::Step(const Clock& clock) {
  constexpr size_t kBodiesWorthAThread = 2048;
  for (auto& [name, model] : models_) {
    const v1::Leaves& leaves = model.settings.leaves();
    const double distance = leaves.flip_distance();
    model.schedule = FlipSchedule::For(clock, distance > 0 ? leaves.scroll() / distance : 0);
  }
  MoveBodies(clock);
  workers_.ParallelFor(bodies_.size(), kBodiesWorthAThread,
                       [&](size_t begin, size_t end) { StepRange(begin, end, clock); });
  workers_.ParallelFor(pendulums_.size(), kBodiesWorthAThread, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) StepPendulum(pendulums_[i]);
  });
  return absl::OkStatus();
}

}  // namespace squall
