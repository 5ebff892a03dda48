#include "server/sim/particles/lattice.h"

#include "server/sim/state_hash.h"

namespace squall {
namespace {

VolumeBox BoxOver(const glm::dvec3& low, const glm::dvec3& high, int most_nodes) {
  constexpr double kFinestMetres = 0.25;
  for (VolumeBox box{.cell_size = kFinestMetres};; box.cell_size *= 2) {
    const glm::dvec3 first = glm::floor(low / box.cell_size - 0.5);
    const glm::dvec3 nodes = glm::ceil(high / box.cell_size - 0.5) - first + 1.0;
    if (nodes.x * nodes.y * nodes.z > most_nodes) continue;
    box.first_cell = glm::clamp(first, -kFarthestCell, kFarthestCell);
    box.cells = nodes;
    return box;
  }
}

glm::ivec3 NodeNumbered(int index, const glm::ivec3& cells) {
  return {index % cells.x, index / cells.x % cells.y, index / cells.x / cells.y};
}

glm::vec4 AmbientAt(const Surroundings& around, glm::dvec3 place) {
  // A node under the ground stands for the air just over it.
  constexpr double kSkim = 0.1;
  place.y = std::max(place.y, kSkim + (around.terrain ? around.terrain->HeightAt(place) : 0));
  double amount = around.weather.ambient.gust_amount;
  for (const ZoneWind& zone : around.zones)
    amount += (zone.weather.ambient.gust_amount - amount) * zone.WeightAt(place);
  return {around.MeanWindAt(place), amount};
}

// Leaves nothing so small that blending could make a denormal of it.
glm::vec4 Rounded(const glm::vec4& wind) { return glm::floor(wind * 65536.0F + 0.5F) / 65536.0F; }

}  // namespace

uint64_t VersionOf(const Surroundings& surroundings) {
  StateHash hash;
  const auto add_weather = [&](const Weather& weather) {
    hash.Add(weather.ambient.velocity);
    hash.Add(weather.ambient.gust_amount);
  };
  const auto add_region = [&](const Region& region) {
    for (const glm::dvec3& vector : {region.centre, region.half, region.axes[0], region.axes[1]})
      hash.Add(vector);
  };
  add_weather(surroundings.weather);
  for (const ZoneWind& zone : surroundings.zones) {
    add_weather(zone.weather);
    add_region(zone.region);
  }
  for (const Obstacle& obstacle : surroundings.obstacles) add_region(obstacle.region());
  return hash.value();
}

glm::dvec3 WindLattice::PlaceOf(const glm::ivec3& node) const {
  return (glm::dvec3(box_.first_cell + node) + 0.5) * box_.cell_size;
}

void WindLattice::Update(const WindField& wind, uint64_t version, const glm::dvec3& low,
                         const glm::dvec3& high, int most_nodes) {
  const VolumeBox old = std::exchange(box_, BoxOver(low, high, most_nodes));
  const bool keeps = std::exchange(version_, version) == version && old.cell_size == box_.cell_size;
  UpdateFar(wind);
  if (keeps && old == box_) return;
  ambient_.swap(spare_);
  ambient_.resize(box_.cell_count());
  for (int i = 0; i < std::ssize(ambient_); ++i) {
    const glm::ivec3 node = NodeNumbered(i, box_.cells),
                     was = node + box_.first_cell - old.first_cell;
    const bool is_known = keeps && glm::all(glm::greaterThanEqual(was, glm::ivec3(0))) &&
                          glm::all(glm::lessThan(was, old.cells));
    ambient_[i] = is_known ? spare_[was.x + old.cells.x * (was.y + old.cells.y * was.z)]
                           : Rounded(AmbientAt(*wind.surroundings(), PlaceOf(node)));
  }
}

void WindLattice::UpdateFar(const WindField& wind) {
  far_.clear();
  const glm::dvec3 half = glm::dvec3(box_.cells) * (box_.cell_size / 2);
  if (!wind.HasFarMotorNear(box_.origin() + half, LengthOf(half))) return;
  for (int i = 0; i < static_cast<int>(box_.cell_count()); ++i) {
    const glm::dvec3 place = PlaceOf(NodeNumbered(i, box_.cells));
    const float fade = kernel::VolumeFade(
        glm::clamp(wind.box().ToCells(place), -kFarthestCell, kFarthestCell), wind.box().cells);
    far_.push_back(Rounded({wind.surroundings()->FarWind(place, fade), 0}));
  }
}

}  // namespace squall
