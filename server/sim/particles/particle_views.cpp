#include "server/sim/particles/particle_views.h"

#include "common/frame/particle_lists.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

class Lister {
 public:
  Lister(const Emitter& emitter, uint32_t halvings)
      : emitter_(emitter), places_(HalvedCount(emitter.memory.span, halvings)) {
    for (uint32_t i = 0; i < places_.size(); ++i) {
      const auto place = static_cast<int>(PlaceListedAt(i, halvings));
      places_[i] = emitter.pool.IsAlive(place) ? place : -1;
    }
  }

  // `read` gives a float or a vec3 for a place.
  template <typename Read>
  void Fill(FloatList* list, Read read) const {
    using Entry = decltype(read(0));
    constexpr size_t kNumbers = std::is_same_v<Entry, float> ? 1 : 3;
    static_assert(sizeof(Entry) == kNumbers * sizeof(float));
    list->Resize(static_cast<int>(places_.size() * kNumbers), 0);
    auto* const entries = reinterpret_cast<Entry*>(list->mutable_data());
    for (size_t i = 0; i < places_.size(); ++i) {
      if (places_[i] >= 0) entries[i] = read(places_[i]);
    }
  }

  template <typename Column = AttributeColumn>
  void FillIfItVaries(FloatList* list, const std::string& name) const {
    const Column column(emitter_.pool, emitter_.program(), name);
    if (column.varies()) Fill(list, [&](int place) { return column[place]; });
  }

  void FillDirections(FloatList* list, const std::string& name) const {
    const VectorColumn column(emitter_.pool, emitter_.program(), name);
    if (column.varies())
      Fill(list, [&](int place) { return kernel::DirectionOrZero(column[place]); });
  }

  void FillOpacities(FloatList* list) const {
    const AttributeColumn opacities(emitter_.pool, emitter_.program(), "color.w");
    const auto fade_in = static_cast<float>(emitter_.settings.fade_in());
    const auto fade_out = static_cast<float>(emitter_.settings.fade_out());
    if (!opacities.varies() && fade_in == 0 && fade_out == 0) return;
    Fill(list, [&](int place) {
      const float age = emitter_.pool.At(place, kernel::kAgeField);
      const float lifetime = emitter_.pool.At(place, kernel::kLifetimeField);
      float opacity = kernel::Saturate(opacities[place]);
      if (lifetime > 0 && fade_in > 0) opacity *= kernel::Saturate(age / lifetime / fade_in);
      if (lifetime > 0 && fade_out > 0)
        opacity *= kernel::Saturate((1 - age / lifetime) / fade_out);
      return opacity;
    });
  }

 private:
  const Emitter& emitter_;
  std::vector<int> places_;  // -1 where none lives.
};

}  // namespace

void DescribeEmitter(const Emitter& emitter, v1::EmitterState& state) {
  SetPlacement(state.mutable_placement(), emitter.placement);
  state.set_count(emitter.pool.alive());
  state.set_born(emitter.memory.born);
  state.set_refused(emitter.memory.refused);
  state.set_overflowed(emitter.memory.overflowed);
  if (emitter.pool.alive() == 0) return;
  const ParticleBounds bounds = emitter.pool.Measure();
  SetVector(state.mutable_mean_velocity(), bounds.mean_velocity);
  SetVector(state.mutable_min(), emitter.memory.anchor + glm::dvec3(bounds.min));
  SetVector(state.mutable_max(), emitter.memory.anchor + glm::dvec3(bounds.max));
}

void ListParticles(const Emitter& emitter, uint32_t halvings, v1::Particles& lists) {
  const Pool& pool = emitter.pool;
  const v1::Emitter::Draw draw = emitter.settings.draw();
  const Lister lister(emitter, halvings);
  lists.set_halvings(halvings);
  SetVector(lists.mutable_origin(), emitter.memory.anchor);
  lister.Fill(lists.mutable_ids(), [&](int place) {
    return static_cast<float>((pool.TagAt(place) >> kernel::kFateBits) % kernel::kIdPeriod + 1);
  });
  lister.Fill(lists.mutable_positions(),
              [&](int place) { return pool.VectorAt(place, kernel::kPositionField); });
  if (draw == v1::Emitter::NONE) {
    const AttributeColumn radii(pool, emitter.program(), "vortical_radius");
    lister.Fill(lists.mutable_sizes(), [&](int place) { return 2 * radii[place]; });
    return lister.FillDirections(lists.mutable_normals(), "normal");
  }
  lister.FillIfItVaries<VectorColumn>(lists.mutable_colors(), "color");
  lister.FillIfItVaries(lists.mutable_sizes(), "size");
  lister.FillOpacities(lists.mutable_opacities());
  if (draw == v1::Emitter::SPRITE) lister.FillIfItVaries(lists.mutable_angles(), "angle");
  if (draw == v1::Emitter::RIBBON) lister.FillIfItVaries(lists.mutable_strands(), "strand");
  if (draw == v1::Emitter::STREAK) {
    lister.Fill(lists.mutable_velocities(),
                [&](int place) { return pool.VectorAt(place, kernel::kVelocityField); });
  }
  if (draw != v1::Emitter::LEAF && draw != v1::Emitter::MESH) return;
  lister.FillDirections(lists.mutable_normals(), "normal");
  lister.FillDirections(lists.mutable_facings(), "facing");
  if (draw != v1::Emitter::MESH) return;
  lister.FillIfItVaries(lists.mutable_clips(), "clip");
  lister.FillIfItVaries(lists.mutable_clip_times(), "clip_time");
}

}  // namespace squall
