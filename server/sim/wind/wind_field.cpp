#include "server/sim/wind/wind_field.h"

#include <cassert>

#include "server/sim/wind/twins/sampler_twin.h"

namespace squall {

WindField::WindField(const Ambient& ambient, const VolumeBox& box, std::span<const glm::vec4> cells)
    : ambient_(ambient), gusts_(AmbientAround(ambient, {})), box_(box), cells_(cells) {
  assert(cells.empty() || cells.size() == box.cell_count());
}

glm::vec3 WindField::Sample(const glm::dvec3& position) const {
  return SampleAmbient(position) + SampleDynamic(position);
}

void WindField::Sample(std::span<const glm::dvec3> positions, std::span<glm::vec3> winds) const {
  assert(positions.size() == winds.size());
  kernel::SampleTwin(*this, gusts_, positions, winds);
}

[[gnu::flatten]] glm::vec3 WindField::SampleAmbient(const glm::dvec3& position) const {
  if (ambient_.gust_amount == 0) return gusts_.mean;
  kernel::LocalAmbient here = gusts_;
  MoveOrigin(ambient_, position, here);
  return kernel::GustyWind(
      here, kernel::ValueNoiseInCell(here.origin_cell, here.origin_fraction, here.seed));
}

[[gnu::flatten]] glm::vec3 WindField::SampleDynamic(const glm::dvec3& position) const {
  using kernel::Lerp, kernel::vec3;
  if (cells_.empty()) return glm::vec3(0);
  const glm::vec3 point = glm::clamp(box_.ToCells(position), -kFarthestCell, kFarthestCell);
  const float fade = kernel::VolumeFade(point, box_.cells);
  if (!(fade > 0)) return glm::vec3(0);
  const kernel::VolumeTaps taps = kernel::FindVolumeTaps(point, box_.cells);
  return BLEND_VOLUME(cells_, taps) * fade;
}

}  // namespace squall
