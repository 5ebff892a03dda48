#include "common/frame/blend.h"

#include <algorithm>
#include <cmath>

#include "common/frame/particle_lists.h"
#include "common/scene/game_pose.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

using Floats = google::protobuf::RepeatedField<float>;

// Moves values of the later frame back toward the earlier.
class Blender {
 public:
  Blender(double share, double seconds) : share_(static_cast<float>(share)), seconds_(seconds) {}

  // Entities are matched by their place in the list, if the names there agree.
  template <typename List>
  void Each(const List& from, List& to) const {
    for (int i = 0; i < std::min(from.size(), to.size()); ++i) {
      if (from[i].name() == to[i].name()) Blend(from[i], to[i]);
    }
  }

  void Blend(const Floats& from, Floats& to) const {
    if (from.size() != to.size()) return;
    for (int i = 0; i < to.size(); ++i) to[i] = std::lerp(from[i], to[i], share_);
  }

 private:
  bool Jumped(const v1::Vec3& from, const v1::Vec3& to) const {
    constexpr double kFastestGlide = 100;  // m/s
    return glm::distance(ToVector(from), ToVector(to)) > kFastestGlide * seconds_;
  }

  void Blend(const v1::Vec3& from, v1::Vec3* to) const {
    const glm::dvec3 earlier = ToVector(from);
    SetVector(to, earlier + (ToVector(*to) - earlier) * double{share_});
  }

  // Each axis keeps its length, or what spins would shrink.
  void Blend(const v1::Placement& from, v1::Placement* to) const {
    if (Jumped(from.position(), to->position())) return;
    Blend(from.position(), to->mutable_position());
    const Transform earlier = ToTransform(from);
    Transform placed = ToTransform(*to);
    for (int axis = 0; axis < 3; ++axis) {
      if (glm::dot(earlier.basis[axis], placed.basis[axis]) <= 0) return;
    }
    if (earlier.basis == placed.basis) return;
    for (int axis = 0; axis < 3; ++axis) {
      const glm::dvec3 a = earlier.basis[axis], b = placed.basis[axis];
      placed.basis[axis] =
          Normalized(glm::mix(a, b, share_)) * std::lerp(LengthOf(a), LengthOf(b), double{share_});
    }
    to->Clear();
    SetPlacement(to, placed);
  }

  void Blend(v1::BendState from, v1::BendState* to) const {
    if (from.noise_size() != 6 || to->noise_size() != 6) return;
    if (to->fade() < from.fade()) {
      // It has flipped, so the earlier frame's newer noise is the later one's older.
      for (int i = 0; i < 3; ++i) {
        from.set_noise(i, from.noise(i + 3));
        from.set_noise(i + 3, to->noise(i + 3) + from.noise(i) - to->noise(i));
      }
      from.set_fade(from.fade() - 1);
    }
    Blend(from.noise(), *to->mutable_noise());
    to->set_fade(std::max(std::lerp(from.fade(), to->fade(), share_), 0.0F));
    for (int i = 0; i < std::min(from.phases_size(), to->phases_size()); ++i) {
      constexpr float kWrap = 1000;
      if (from.phases(i) > to->phases(i) + kWrap / 2) from.set_phases(i, from.phases(i) - kWrap);
    }
    Blend(from.phases(), *to->mutable_phases());
    Blend(from.lean(), *to->mutable_lean());
    Blend(from.zones(), *to->mutable_zones());
    to->set_speed(std::lerp(from.speed(), to->speed(), share_));
  }

  void Blend(const v1::InstanceState& from, v1::InstanceState& to) const {
    Blend(from.placement(), to.mutable_placement());
    Blend(from.sway(), to.mutable_sway());
    Blend(from.bend(), to.mutable_bend());
  }

  void Blend(const v1::ActorState& from, v1::ActorState& to) const {
    Blend(from.placement(), to.mutable_placement());
    Blend(from.sway(), to.mutable_sway());
    Blend(from.bend(), to.mutable_bend());
    if (from.clip() == to.clip() && from.clip_time() < to.clip_time()) {
      to.set_clip_time(std::lerp(from.clip_time(), to.clip_time(), double{share_}));
    }
    Floats joints = from.joints();
    if (joints.size() != to.joints_size()) return;
    for (int first = 3; first + 4 <= joints.size(); first += kNumbersInJoint) {
      // A quaternion and its negative are one turn.
      float alike = 0;
      for (int i = first; i < first + 4; ++i) alike += joints[i] * to.joints(i);
      for (int i = first; i < first + 4 && alike < 0; ++i) joints[i] = -joints[i];
    }
    Blend(joints, *to.mutable_joints());
  }

  void Blend(const v1::ClothState& from, v1::ClothState& to) const {
    if (Jumped(from.placement().position(), to.placement().position())) return;
    Blend(from.placement(), to.mutable_placement());
    Blend(from.nodes(), *to.mutable_nodes());
  }

  void Blend(const v1::EmitterState& from, v1::EmitterState& to) const {
    constexpr float kLongestGlide = 5;  // m
    Blend(from.placement(), to.mutable_placement());
    const v1::Particles& earlier = from.particles();
    if (!to.has_particles() || earlier.halvings() != to.particles().halvings() ||
        ToVector(earlier.origin()) != ToVector(to.particles().origin()))
      return;
    v1::Particles& later = *to.mutable_particles();
    const auto blend = [&](const Floats& before, Floats* after, int width, int index) {
      if ((index + 1) * width > std::min(before.size(), after->size())) return;
      for (int i = index * width; i < (index + 1) * width; ++i)
        (*after)[i] = before[i] + ((*after)[i] - before[i]) * share_;
    };
    for (int i = 0; i < std::min(earlier.ids_size(), later.ids_size()); ++i) {
      if (earlier.ids(i) != later.ids(i) ||
          glm::distance(VectorIn(earlier.positions(), i), VectorIn(later.positions(), i)) >
              kLongestGlide)
        continue;
      blend(earlier.positions(), later.mutable_positions(), 3, i);
      blend(earlier.normals(), later.mutable_normals(), 3, i);
      blend(earlier.facings(), later.mutable_facings(), 3, i);
      blend(earlier.sizes(), later.mutable_sizes(), 1, i);
      blend(earlier.opacities(), later.mutable_opacities(), 1, i);
      if (NumberIn(earlier.clip_times(), i) < NumberIn(later.clip_times(), i))
        blend(earlier.clip_times(), later.mutable_clip_times(), 1, i);
    }
  }

  void Blend(const v1::MotorState& from, v1::MotorState& to) const {
    Blend(from.placement(), to.mutable_placement());
  }

  // A run that starts again does not pass back through all that lies between.
  void Blend(const v1::DisintegrationState& from, v1::DisintegrationState& to) const {
    if (std::abs(to.reference() - from.reference()) < 0.5F)
      to.set_reference(std::lerp(from.reference(), to.reference(), share_));
  }

  void Blend(const v1::ObstacleState& from, v1::ObstacleState& to) const {
    Blend(from.placement(), to.mutable_placement());
  }

  void Blend(const v1::ProbeState& from, v1::ProbeState& to) const {
    if (!Jumped(from.position(), to.position())) Blend(from.position(), to.mutable_position());
    Blend(from.wind(), to.mutable_wind());
  }

  void Blend(const v1::CameraState& from, v1::CameraState& to) const {
    if (Jumped(from.position(), to.position())) return;
    Blend(from.position(), to.mutable_position());
    Blend(from.target(), to.mutable_target());
  }

  float share_;
  double seconds_;
};

}  // namespace

v1::Frame BlendFrames(const v1::Frame& from, const v1::Frame& to, double share) {
  v1::Frame frame = to;
  const Blender blender(share, to.time() - from.time());
  frame.set_time(std::lerp(from.time(), to.time(), share));
  blender.Each(from.actors(), *frame.mutable_actors());
  blender.Each(from.motors(), *frame.mutable_motors());
  blender.Each(from.obstacles(), *frame.mutable_obstacles());
  blender.Each(from.probes(), *frame.mutable_probes());
  blender.Each(from.cameras(), *frame.mutable_cameras());
  blender.Each(from.instances(), *frame.mutable_instances());
  blender.Each(from.cloths(), *frame.mutable_cloths());
  blender.Each(from.disintegrations(), *frame.mutable_disintegrations());
  blender.Each(from.emitters(), *frame.mutable_emitters());
  if (from.trample().held_size() == to.trample().held_size() && to.has_trample()) {
    // Only a mark that is fading moves smoothly.
    v1::TrampleState& marks = *frame.mutable_trample();
    for (int i = 0;
         i < std::min({marks.held_size(), marks.fading_size(), from.trample().fading_size()});
         ++i) {
      if (marks.held(i) != 0 && marks.held(i) == from.trample().held(i))
        marks.set_fading(
            i, std::lerp(from.trample().fading(i), marks.fading(i), static_cast<float>(share)));
    }
  }
  if (ToVector(from.volume().origin()) != ToVector(to.volume().origin())) return frame;
  for (int i = 0; i < std::min(from.slices_size(), to.slices_size()); ++i) {
    if (from.slices(i).axis() == to.slices(i).axis() &&
        from.slices(i).layer() == to.slices(i).layer()) {
      blender.Blend(from.slices(i).wind(), *frame.mutable_slices(i)->mutable_wind());
    }
  }
  return frame;
}

}  // namespace squall
