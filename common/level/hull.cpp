#include "common/level/hull.h"

#include <algorithm>
#include <cmath>

#include "common/assets/attributes.h"
#include "common/assets/model.h"
#include "common/scene/transform.h"

namespace squall {
namespace {

constexpr double kVoxelsAlongLongest = 32;

class Voxels {
 public:
  explicit Voxels(const glm::ivec3& count)
      : count_(count), filled_(static_cast<size_t>(count.x) * count.y * count.z) {}

  // In voxels. Its points are taken closer together than voxels are.
  void AddTriangle(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& c) {
    const int steps =
        1 + static_cast<int>(2 * std::max({LengthOf(b - a), LengthOf(c - a), LengthOf(c - b)}));
    for (int i = 0; i <= steps; ++i) {
      for (int k = 0; i + k <= steps; ++k) {
        const glm::dvec3 point = a + ((b - a) * (1.0 * i) + (c - a) * (1.0 * k)) / (1.0 * steps);
        filled_[IndexOf(glm::clamp(glm::ivec3(point), glm::ivec3(0), count_ - 1))] = true;
      }
    }
  }

  // Grows a box from each voxel that no box has yet, along one axis after another.
  Hull Merge() const {
    Hull hull;
    std::vector<bool> taken(filled_.size());
    Each(glm::ivec3(0), count_, [&](const glm::ivec3& low) {
      if (!filled_[IndexOf(low)] || taken[IndexOf(low)]) return;
      glm::ivec3 high = low + 1;
      for (int axis = 0; axis < 3; ++axis) {
        while (CanGrow(low, high, axis)) ++high[axis];
      }
      Each(low, high, [&](const glm::ivec3& voxel) { taken[IndexOf(voxel)] = true; });
      const glm::dvec3 twice = 2 * count_;
      hull.push_back({glm::dvec3(low + high) / twice - 0.5, glm::dvec3(high - low) / twice});
    });
    return hull;
  }

 private:
  template <typename Visit>
  static void Each(const glm::ivec3& low, const glm::ivec3& high, Visit visit) {
    for (int z = low.z; z < high.z; ++z) {
      for (int y = low.y; y < high.y; ++y) {
        for (int x = low.x; x < high.x; ++x) visit(glm::ivec3(x, y, z));
      }
    }
  }

  size_t IndexOf(const glm::ivec3& voxel) const {
    return voxel.x + count_.x * (voxel.y + count_.y * voxel.z);
  }

  bool CanGrow(glm::ivec3 low, glm::ivec3 high, int axis) const {
    if (high[axis] == count_[axis]) return false;
    low[axis] = high[axis]++;
    bool all = true;
    Each(low, high, [&](const glm::ivec3& voxel) { all = all && filled_[IndexOf(voxel)]; });
    return all;
  }

  glm::ivec3 count_;
  std::vector<bool> filled_;
};

}  // namespace

Hull HullOf(const v1::ModelAsset& model) {
  const ModelBounds bounds = BoundsOf(model);
  const glm::dvec3 size = glm::max(glm::dvec3(bounds.max) - glm::dvec3(bounds.min), 1e-30);
  const glm::dvec3 count =
      glm::ceil(size / std::max({size.x, size.y, size.z}) * kVoxelsAlongLongest);
  Voxels voxels(count);
  for (const v1::ModelPart& part : model.parts()) {
    const std::span<const glm::vec3> positions = Positions(part);
    const auto corner = [&](int i) {
      return (glm::dvec3(positions[part.indices(i)]) - glm::dvec3(bounds.min)) / size * count;
    };
    for (int i = 0; i < part.indices_size(); i += 3)
      voxels.AddTriangle(corner(i), corner(i + 1), corner(i + 2));
  }
  return voxels.Merge();
}

}  // namespace squall
