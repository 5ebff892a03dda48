#include "common/disintegration/pattern.h"

#include <algorithm>

#include "common/scene/schema.h"

namespace squall {

kernel::CrumblePattern PatternOf(const v1::Disintegration& settings, const RiggedModel& model,
                                 uint32_t seed) {
  constexpr double kLeastLength = 1e-9, kMostNoiseCells = 1e6;
  const ModelBounds& bounds = model.rig->measures().bounds;
  const glm::dvec3 size = bounds.size();
  const double metres_per_unit = model.fit.basis[0].x;
  const double weight =
      settings.pattern() == v1::Disintegration::NOISE ? 0 : 1 - settings.roughness();
  kernel::CrumblePattern pattern{
      .corner = bounds.min,
      .noise_cells = static_cast<float>(
          std::min(metres_per_unit / std::max(settings.noise_size(), kLeastLength),
                   kMostNoiseCells / std::max(LengthOf(size), kLeastLength))),
      .sweep = glm::vec3(0),
      .point = glm::vec3(0),
      .noise_weight = static_cast<float>(1 - weight),
      .tiling = static_cast<float>(settings.tiling()),
      .seed = seed};
  if (settings.pattern() == v1::Disintegration::SWEEP) {
    const glm::dvec3 along = Normalized(ToVector(settings.direction()));
    const double scale = weight / std::max(glm::dot(glm::abs(along), size), kLeastLength);
    pattern.sweep = along * scale;
    pattern.sweep_start = static_cast<float>(-glm::dot(glm::min(along, 0.0), size) * scale);
  } else if (settings.pattern() == v1::Disintegration::POINT) {
    const glm::dvec3 point = (ToVector(settings.point()) - model.fit.position) / metres_per_unit -
                             glm::dvec3(bounds.min);
    const double nearest = LengthOf(point - glm::clamp(point, glm::dvec3(0), size));
    const double farthest = LengthOf(glm::max(glm::abs(point), glm::abs(size - point)));
    const double scale = weight / std::max(farthest - nearest, kLeastLength);
    pattern.point = point;
    pattern.point_weight = static_cast<float>(scale);
    pattern.sweep_start = static_cast<float>(-nearest * scale);
  } else if (settings.pattern() == v1::Disintegration::TEXTURE) {
    pattern.texture_weight = static_cast<float>(weight);
  }
  return pattern;
}

std::string TextureAssetOf(const v1::Disintegration& settings, const v1::Scene& scene) {
  const v1::Model* const model = FindEntity(scene.models(), settings.texture());
  return settings.pattern() == v1::Disintegration::TEXTURE && model != nullptr ? model->asset()
                                                                               : "";
}

float GreyAt(const v1::HeightMap& image, const glm::vec2& uv) {
  const glm::ivec2 size(image.columns(), image.rows());
  const glm::vec2 wrapped = uv - glm::floor(uv);
  // A huge coordinate leaves no number.
  const glm::vec2 at =
      wrapped.x >= 0 && wrapped.y >= 0 ? wrapped * glm::vec2(size) - 0.5F : glm::vec2(0);
  const glm::vec2 share = at - glm::floor(at);
  const auto texel = [&](int right, int down) {
    const glm::ivec2 cell = (glm::ivec2(glm::floor(at)) + glm::ivec2(right, down) + size) % size;
    const char* const bytes = &image.samples()[2 * (static_cast<size_t>(cell.y) * size.x + cell.x)];
    return static_cast<float>(static_cast<uint8_t>(bytes[0]) | static_cast<uint8_t>(bytes[1]) << 8);
  };
  return kernel::Lerp(kernel::Lerp(texel(0, 0), texel(1, 0), share.x),
                      kernel::Lerp(texel(0, 1), texel(1, 1), share.x), share.y) /
         65535;
}

float FrontAt(const v1::Disintegration& settings, float reference) {
  const bool gathers = settings.mode() == v1::Disintegration::REVERSE;
  const double first = -std::max(settings.edge(), gathers ? 0 : settings.early());
  const double last = 1 + (gathers ? settings.gather().flight() : 0);
  return static_cast<float>(first + (last - first) * reference);
}

uint32_t CutAt(float front) {
  if (!(front > 0)) return 0;
  return static_cast<uint32_t>(kernel::RoundToInt(std::min(front, 1.0F) * kernel::kCrumbleLevels));
}

}  // namespace squall
