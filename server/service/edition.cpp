#include "server/service/edition.h"

#include <algorithm>
#include <cmath>

#include <glm/glm.hpp>
#include "common/base/status.h"
#include "common/frame/particle_lists.h"
#include "common/frame/scene_patch.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

bool IsWithinReach(const v1::Vec3& point) {
  return glm::all(glm::lessThanEqual(glm::abs(ToVector(point)), glm::dvec3(1e9)));
}

bool IsInRegion(const v1::Subscription& subscription, const v1::Vec3& point) {
  if (!subscription.has_region()) return true;
  const glm::dvec3 place = ToVector(point);
  return glm::all(glm::greaterThanEqual(place, ToVector(subscription.region().min()))) &&
         glm::all(glm::lessThanEqual(place, ToVector(subscription.region().max())));
}

template <typename List, typename Test>
void EraseFromList(List& list, Test test) {
  const auto kept = std::stable_partition(list.pointer_begin(), list.pointer_end(),
                                          [&](const auto* item) { return !test(*item); });
  const auto count = static_cast<int>(kept - list.pointer_begin());
  list.DeleteSubrange(count, list.size() - count);
}

}  // namespace

absl::Status CheckSubscription(const v1::Subscription& subscription) {
  constexpr int kMostSlices = 64;
  constexpr double kMostSamples = 65'536;
  if (subscription.slices_size() > kMostSlices) {
    return BadInput("{} slices are too many; the limit is {}", subscription.slices_size(),
                    kMostSlices);
  }
  for (const v1::SliceChoice& choice : subscription.slices()) {
    if (!std::isfinite(choice.position()) || !v1::Axis_IsValid(choice.axis())) {
      return BadInput("a slice needs an axis and a finite position");
    }
  }
  if (subscription.particles() > kMostListedParticles) {
    return BadInput("{} particles are too many; the limit is {}", subscription.particles(),
                    kMostListedParticles);
  }
  double samples = subscription.points_size();
  bool reachable = std::ranges::all_of(subscription.points(), IsWithinReach);
  for (const v1::SampleGrid& grid : subscription.grids()) {
    const double count = 1.0 * grid.count_x() * grid.count_y() * grid.count_z();
    if (count == 0) return BadInput("a grid needs a count of 1 or more along each axis");
    samples += count;
    reachable = reachable && IsWithinReach(grid.first()) && std::abs(grid.spacing()) <= 1e6;
  }
  if (!reachable) return BadInput("a sample's place must be finite, and within 1e9 m");
  if (samples > kMostSamples)
    return BadInput("{} samples are too many; the limit is {}", samples, kMostSamples);
  return absl::OkStatus();
}

v1::Subscription WindPartOf(v1::Subscription subscription) {
  subscription.clear_probes();
  subscription.clear_instances();
  subscription.clear_cloths();
  subscription.clear_cloth_limits();
  subscription.clear_disintegrations();
  subscription.clear_emitters();
  subscription.clear_particles();
  subscription.clear_trample();
  subscription.clear_previous_trample();
  subscription.clear_region();
  return subscription;
}

void KeepOnlyWanted(const v1::Subscription& subscription, v1::Frame& frame) {
  EraseFromList(*frame.mutable_probes(), [&](const v1::ProbeState& probe) {
    return !subscription.probes() || !IsInRegion(subscription, probe.position());
  });
  EraseFromList(*frame.mutable_instances(), [&](const v1::InstanceState& instance) {
    return !subscription.instances() || !IsInRegion(subscription, instance.placement().position());
  });
  EraseFromList(*frame.mutable_cloths(), [&](const v1::ClothState& cloth) {
    return !subscription.cloths() || !IsInRegion(subscription, cloth.placement().position());
  });
  if (!subscription.disintegrations()) frame.clear_disintegrations();
  if (!subscription.emitters()) frame.clear_emitters();
  ThinParticles(subscription.particles(), frame);
  if (!subscription.trample()) frame.clear_trample();
  if (frame.has_trample() && !subscription.previous_trample()) {
    frame.mutable_trample()->clear_previous_held();
    frame.mutable_trample()->clear_previous_fading();
  }
  if (subscription.cloths() && subscription.cloth_limits()) return;
  frame.clear_colliders();
  for (v1::ClothState& cloth : *frame.mutable_cloths()) cloth.clear_limits();
}

void Edition::Take(SceneNews news) {
  constexpr size_t kMostRemembered = 4096;
  const uint64_t before = scene_.revision();
  std::set<Subject> changed;
  if (auto* whole = std::get_if<v1::SceneView>(&news)) {
    // A seek brings a whole scene, of which little has changed.
    if (before != 0) changed = DifferingSubjects(scene_, *whole);
    scene_ = std::move(*whole);
  } else {
    changed = *ApplyScenePatch(std::get<v1::ScenePatch>(news), scene_);
  }
  if (before == 0 || changed_at_.size() + changed.size() > kMostRemembered) {
    changed_at_.clear();
    oldest_revision_ = before == 0 ? scene_.revision() : before;
  }
  for (const Subject& subject : changed) changed_at_[subject] = scene_.revision();
}

void Edition::Take(Publication publication) {
  publication_ = std::move(publication);
  roundings_.clear();
  ++number_;
}

void Edition::Take(v1::People people) {
  people_ = std::move(people);
  ++people_number_;
}

uint32_t Edition::particles() const {
  uint32_t places = 0;
  for (const v1::EmitterState& emitter : publication_.frame.emitters())
    places += emitter.particles().ids_size();
  return places;
}

std::optional<v1::ScenePatch> Edition::PatchFrom(uint64_t revision) const {
  if (revision < oldest_revision_) return std::nullopt;
  std::set<Subject> subjects;
  for (const auto& [subject, changed] : changed_at_) {
    if (changed > revision) subjects.insert(subject);
  }
  return MakeScenePatch(scene_, scene_.authored(), scene_.effective(), subjects);
}

v1::Frame Edition::FrameFor(const v1::Subscription& subscription) const {
  v1::Frame frame = publication_.frame;
  KeepOnlyWanted(subscription, frame);
  frame.MergeFrom(publication_.wind_parts.at(WindPartOf(subscription).SerializeAsString()));
  return frame;
}

const v1::PackedFrame& Edition::Pack(const v1::Subscription& subscription, float precision,
                                     FrameMemory& memory) {
  Rounding& rounding = roundings_[{subscription.SerializeAsString(), precision}];
  if (rounding.frame == nullptr) {
    rounding.frame = std::make_shared<RoundedFrame>(RoundFrame(FrameFor(subscription), precision));
  }
  auto packing = std::ranges::find(rounding.packings, memory, &Packing::memory);
  if (packing == rounding.packings.end()) {
    packing = rounding.packings.insert(packing, {memory, PackFrame(*rounding.frame, memory)});
  }
  memory.Add(rounding.frame);
  return packing->packed;
}

}  // namespace squall
