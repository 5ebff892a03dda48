#include "server/sim/wind/wind_field.h"

#include <cassert>

#include "server/sim/wind/twins/sampler_twin.h"

namespace squall {

WindField::WindField(const Ambient& ambient, const VolumeBox& box, std::span<const glm::vec4> cells,
                     const Surroundings* surroundings, std::span<const int32_t> pressure)
    : ambient_(ambient),
      gusts_(AmbientAround(ambient, {})),
      box_(box),
      cells_(cells),
      surroundings_(surroundings),
      pressure_(pressure) {
  assert(cells.empty() || cells.size() == box.cell_count());
}

glm::vec3 WindField::Sample(const glm::dvec3& position) const {
  return SampleAmbient(position) + SampleDynamic(position);
}

void WindField::Sample(std::span<const glm::dvec3> positions, std::span<glm::vec3> winds) const {
  assert(positions.size() == winds.size());
  if (!is_shaped() && !has_far_motors()) return kernel::SampleTwin(*this, gusts_, positions, winds);
  SampleAmbient(positions, winds);
  for (size_t i = 0; i < winds.size(); ++i) winds[i] += SampleDynamic(positions[i]);
}

void WindField::SampleAmbient(std::span<const glm::dvec3> positions,
                              std::span<glm::vec3> winds) const {
  WindField open = *this;
  open.cells_ = {};
  kernel::SampleTwin(open, gusts_, positions, winds);
  if (!is_shaped()) return;
  for (size_t i = 0; i < winds.size(); ++i)
    winds[i] = surroundings_->ShapeAmbient(positions[i], winds[i]);
}

glm::vec3 WindField::SampleAmbient(const glm::dvec3& position) const {
  return is_shaped() ? surroundings_->ShapeAmbient(position, SampleOpen(position))
                     : SampleOpen(position);
}

[[gnu::flatten]] glm::vec3 WindField::SampleOpen(const glm::dvec3& position) const {
  if (ambient_.gust_amount == 0) return gusts_.mean;
  kernel::LocalAmbient here = gusts_;
  MoveOrigin(ambient_, position, here);
  return kernel::GustyWind(
      here, kernel::ValueNoiseInCell(here.origin_cell, here.origin_fraction, here.seed));
}

[[gnu::flatten]] glm::vec3 WindField::SampleDynamic(const glm::dvec3& position) const {
  using kernel::Lerp, kernel::vec3;
  if (cells_.empty() && !has_far_motors()) return glm::vec3(0);
  const glm::vec3 point = glm::clamp(box_.ToCells(position), -kFarthestCell, kFarthestCell);
  const float fade = kernel::VolumeFade(point, box_.cells);
  glm::vec3 wind(0);
  if (fade > 0 && !cells_.empty()) {
    const kernel::VolumeTaps taps = kernel::FindVolumeTaps(point, box_.cells);
    wind = BLEND_VOLUME(cells_, taps) * fade;
  }
  return has_far_motors() ? wind + surroundings_->FarWind(position, fade) : wind;
}

float WindField::SamplePressure(const glm::dvec3& position) const {
  using kernel::Lerp, kernel::vec3;
  constexpr float kPerUnit = 0x1p-20F;
  const glm::vec3 point = glm::clamp(box_.ToCells(position), -kFarthestCell, kFarthestCell);
  const float fade = kernel::VolumeFade(point, box_.cells);
  if (pressure_.empty() || !(fade > 0)) return 0;
  const kernel::VolumeTaps taps = kernel::FindVolumeTaps(point, box_.cells);
  return BLEND_VOLUME(pressure_, taps).x * fade * kPerUnit;
}

}  // namespace squall
