#include "client/render/grass_cover.h"

#include <cstring>

#include "client/render/srgb.h"
#include "common/assets/asset_store.h"
#include "common/level/region.h"
#include "common/math/exact.h"
#include "common/scene/schema.h"

namespace squall::render {
namespace {

// 1 between the two ends, and falling to 0 over `edge` beyond each.
double Within(double value, const v1::Vec3& ends, double edge) {
  return SmoothRise(1 + std::min(value - ends.x(), ends.y() - value) / edge);
}

// `at` runs from -0.5 to 0.5. Greys are not blended: one between two kinds' may be a third's.
double ShareOfMap(const v1::HeightMap& map, const v1::Vec3& greys, const glm::dvec2& at) {
  const glm::ivec2 last(map.columns() - 1, map.rows() - 1);
  const glm::dvec2 among = glm::clamp(at + 0.5, 0.0, 1.0) * glm::dvec2(last);
  const glm::ivec2 low = glm::min(glm::ivec2(among), last - 1);
  double share = 0;
  for (int i = 0; i < 4; ++i) {
    const glm::ivec2 pixel = low + glm::ivec2(i % 2, i / 2);
    uint16_t grey = 0;
    std::memcpy(&grey, &map.samples()[2 * (size_t{map.columns()} * pixel.y + pixel.x)],
                sizeof(grey));
    const glm::dvec2 nearness = 1.0 - glm::abs(among - glm::dvec2(pixel));
    share += nearness.x * nearness.y * Within(grey / double{UINT16_MAX}, greys, 1 / 255.0);
  }
  return share;
}

double PatchNoise(const glm::dvec2& at, uint32_t seed) {
  const auto octave = [&](const glm::dvec2& point) {
    const glm::dvec2 cell = glm::floor(glm::clamp(point, -1e9, 1e9));
    return kernel::ValueNoiseInCell({cell, 0}, {glm::fract(point), 0}, seed).x;
  };
  return 0.8 * octave(at) + 0.3 * octave({2.1 * at.x - 1.6 * at.y, 1.6 * at.x + 2.1 * at.y});
}

std::string RulesOf(const GrassCover::Kind& kind) {
  const v1::Grass& grass = kind.settings;
  return fmt::format("{} {} {} {} {} {} {} {} {} {};", kind.seed,
                     static_cast<const void*>(kind.map.get()), grass.position().SerializeAsString(),
                     grass.area().SerializeAsString(), grass.map_range().SerializeAsString(),
                     grass.slope().SerializeAsString(),
                     grass.has_altitude() ? grass.altitude().SerializeAsString() : "any",
                     grass.cover(), grass.patch_size(), grass.layer());
}

}  // namespace

void GrassCover::Update(const Snapshot& snapshot, const Terrain* terrain) {
  constexpr glm::dvec4 kWithoutTerrain(0, 0, 100, 100);
  std::vector<Kind> kinds;
  for (const std::string& name : SortedNames(snapshot.scene.grass())) {
    Kind kind{snapshot.scene.grass().at(name), snapshot.scene.seed()};
    for (const char letter : name)
      kind.seed = kernel::HashPair(kind.seed, static_cast<uint8_t>(letter));
    if (const v1::Model* const model = FindEntity(snapshot.scene.models(), kind.settings.map())) {
      kind.map = snapshot.assets.Model(model->asset()).value_or(nullptr);
      if (kind.map == nullptr || !kind.map->has_height_map()) continue;
    }
    if (!kind.settings.muted() && kind.settings.density() > 0) kinds.push_back(std::move(kind));
  }
  std::ranges::stable_sort(kinds, std::greater(),
                           [](const Kind& kind) { return kind.settings.layer(); });
  kinds_ = std::move(kinds);
  land_ = terrain != nullptr
              ? glm::dvec4(terrain->corner() + terrain->size() / 2.0, terrain->size())
              : kWithoutTerrain;

  std::string rules, colors;
  for (const Kind& kind : kinds_) {
    rules += RulesOf(kind);
    colors += kind.settings.color().SerializeAsString() + ';' +
              kind.settings.tip_color().SerializeAsString();
  }
  cover_version_ += rules != rules_;
  color_version_ += rules != rules_ || colors != colors_;
  rules_ = std::move(rules);
  colors_ = std::move(colors);
}

double GrassCover::RuleAt(const Kind& kind, const glm::dvec3& place, double degrees) const {
  constexpr double kEdgeMetres = 0.5, kEdgeDegrees = 4, kPatchEdge = 0.12;
  const v1::Grass& grass = kind.settings;
  const glm::dvec2 at =
      glm::dvec2(place.x, place.z) - glm::dvec2(grass.position().x(), grass.position().z());
  double share = Within(degrees, grass.slope(), kEdgeDegrees);
  if (grass.has_altitude()) share *= Within(place.y, grass.altitude(), kEdgeMetres);
  glm::dvec2 in_map = (at - glm::dvec2(land_)) / glm::dvec2(land_.z, land_.w);
  if (grass.has_area()) {
    const glm::dvec2 size(ToVector(grass.area())), inside = size / 2.0 - glm::abs(at);
    share *= SmoothRise(0.5 + std::min(inside.x, inside.y) / (2 * kEdgeMetres));
    in_map = at / size;
  }
  if (share > 0 && kind.map != nullptr)
    share *= ShareOfMap(kind.map->height_map(), grass.map_range(), in_map);
  if (share == 0 || grass.cover() >= 1) return share;
  // The noise is nearly normal, and this is about the level that it is under for that share.
  const double level = 0.24 * std::log((grass.cover() + 1e-6) / (1 - grass.cover()));
  return share *
         SmoothRise(0.5 + (level - PatchNoise(at / std::max(grass.patch_size(), 1.0), kind.seed)) /
                              kPatchEdge);
}

void GrassCover::SharesAt(const glm::dvec3& place, double rise, std::span<float> shares) const {
  const double degrees = glm::degrees(std::atan(rise));
  float free = 1;
  for (size_t first = 0, end = 0; first < kinds_.size(); first = end) {
    float sum = 0;
    for (; end < kinds_.size() && kinds_[end].settings.layer() == kinds_[first].settings.layer();
         ++end)
      sum += shares[end] = static_cast<float>(RuleAt(kinds_[end], place, degrees));
    for (float& share : shares.subspan(first, end - first)) share *= free / std::max(sum, 1.0F);
    free *= 1 - std::min(sum, 1.0F);
  }
}

glm::vec3 GrassCover::GroundColor(const glm::dvec3& place, double rise,
                                  const glm::vec3& bare) const {
  std::vector<float> shares(kinds_.size());
  SharesAt(place, rise, shares);
  glm::vec3 color = bare;
  for (size_t i = 0; i < kinds_.size(); ++i) {
    const v1::Grass& grass = kinds_[i].settings;
    const glm::vec3 seen =
        glm::mix(ToVector(grass.color()), ToVector(grass.tip_color()), 0.4) * 0.86;
    color += (LinearFromDisplay(seen) - bare) * shares[i];
  }
  return color;
}

}  // namespace squall::render
