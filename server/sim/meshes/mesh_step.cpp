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

void MeshSystem::StepRange(size_t begin, size_t end, const Clock& clock, const WindField& ambient) {
  constexpr size_t kBatch = 256;
  constexpr double kSettlingRate = 3;  // 1/s
  const float smoothing = Approach(kSpeedSmoothing, clock);
  const float settling = Approach(kSettlingRate, clock);
  const VolumeBox& box = wind_.box();
  const glm::dvec3 half_box = glm::dvec3(box.cells) * (box.cell_size / 2);
  const glm::dvec3 box_middle = box.origin() + half_box;
  const bool has_dynamic = !wind_.cells().empty();
  const auto may_touch_box = [&](size_t index) {
    const glm::dvec3 away = glm::abs(feeling_points_[index] - box_middle) - half_box -
                            glm::dvec3(glm::abs(tunings_[index].stem));
    return std::max({away.x, away.y, away.z}) <= box.cell_size;
  };
  // Measured from the volume, so that a scene looks the same wherever it is put.
  const auto fresh_noise = [&](size_t index, uint32_t seed, uint64_t flip) {
    return FreshNoise(bodies_[index].world.position - box.origin(), seed, flip);
  };
  std::array<glm::vec3, kBatch> winds;
  for (size_t first = begin; first < end; first += kBatch) {
    const size_t count = std::min(kBatch, end - first);
    ambient.Sample(std::span(feeling_points_).subspan(first, count), std::span(winds).first(count));
    for (size_t index = first; index < first + count; ++index) {
      const BodyTuning& tuning = tunings_[index];
      const BodyModel& model = *tuning.model;
      BodyState& state = states_[index];
      glm::vec3 wind = winds[index - first] - tuning.velocity;
      if (has_dynamic && may_touch_box(index)) wind += DynamicWind(index);
      // Adding 0 turns -0 into 0, which an empty volume and an absent one may differ by.
      state.wind = wind += 0.0F;
      const float speed = SpeedOf(wind);
      const float drops = speed <= 0.9F * state.speed ? 1 : 0;
      state.lean.Step(tuning.spring, model.SteadyLean(wind, speed));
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

void MeshSystem::StepLimbs(size_t index, float smoothing) {
  constexpr float kHighestSwing = 0.97F;
  Body& body = bodies_[index];
  const BodyTuning& tuning = tunings_[index];
  const BodyModel& model = *tuning.model;
  if (const v1::Sway& sway = model.settings.sway(); sway.pendulum()) {
    const glm::vec3 across = AcrossStem(states_[index].wind, tuning.stem);
    const float amount = std::min(static_cast<float>(sway.amount()), kHighestSwing);
    body.swing.Swing(body.swing_step, model.SteadyLean(across, SpeedOf(across)) * amount);
  }
  const size_t count = body.zones.size();
  std::array<glm::dvec3, kMostZones> points;
  std::array<glm::vec3, kMostZones> winds;
  const Transform placement = body.world * model.fit;
  for (size_t i = 0; i < count; ++i) points[i] = placement.Apply(model.measures.zones[i]);
  wind_.Sample(std::span(points).first(count), std::span(winds).first(count));
  for (size_t i = 0; i < count; ++i) {
    Zone& zone = body.zones[i];
    const glm::vec3 wind = winds[i] - tuning.velocity;
    const float speed = SpeedOf(wind);
    zone.lean.Step(model.zone_spring, model.SteadyLean(wind, speed));
    zone.speed = FlushSmall(kernel::Lerp(zone.speed, speed, smoothing));
  }
}

absl::Status MeshSystem::Step(const Clock& clock) {
  constexpr size_t kBodiesWorthAThread = 2048;
  for (auto& [name, model] : models_) {
    const v1::Leaves& leaves = model.settings.leaves();
    const double distance = leaves.flip_distance();
    model.schedule = FlipSchedule::For(clock, distance > 0 ? leaves.scroll() / distance : 0);
  }
  MoveBodies(clock);
  const WindField ambient(wind_.ambient(), wind_.box(), {});
  workers_.ParallelFor(bodies_.size(), kBodiesWorthAThread,
                       [&](size_t begin, size_t end) { StepRange(begin, end, clock, ambient); });
  const float smoothing = Approach(kSpeedSmoothing, clock);
  workers_.ParallelFor(limbed_.size(), kBodiesWorthAThread / kMostZones,
                       [&](size_t begin, size_t end) {
                         for (size_t i = begin; i < end; ++i) StepLimbs(limbed_[i], smoothing);
                       });
  return absl::OkStatus();
}

}  // namespace squall
