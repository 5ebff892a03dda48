// Distance from the ground along the wood has a peak at the tip of every limb. Sweeping from the
// furthest point down, each peak starts a limb; where two meet, the one with the further tip goes
// on and the other ends as its child. This is the merge tree of the distance, split by the elder
// rule. It needs no thickness, axis or even triangles, so it suits scans and low-poly trees alike.
#include "pipeline/bake/skeleton.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "pipeline/bake/sets.h"

namespace squall::bake {
namespace {

struct Limb {
  uint32_t tip;
  uint32_t base;  // The last point that it took.
  uint32_t parent = kNone;
};

struct Limbs {
  // A parent comes before its children.
  std::vector<Limb> limbs;
  absl::flat_hash_map<uint32_t, uint32_t> limb_of_point;
};

Limbs SweepLimbs(const Neighbours& neighbours, const Indices& points) {
  Limbs found;
  found.limb_of_point.reserve(points.size());
  Sets joined(points.size());
  Indices met;
  for (size_t i = points.size(); i-- > 0;) {
    const uint32_t point = points[i];
    met.clear();
    for (const uint32_t next : neighbours.Of(point)) {
      const auto swept = found.limb_of_point.find(next);
      if (swept != found.limb_of_point.end()) met.push_back(joined.Find(swept->second));
    }
    if (met.empty()) {
      met.push_back(found.limbs.size());
      found.limbs.push_back({point, point});
    }
    const uint32_t eldest = std::ranges::min(met);
    for (const uint32_t limb : met) {
      if (limb == eldest) continue;
      found.limbs[limb].parent = eldest;
      joined.Join(eldest, limb);
    }
    found.limbs[eldest].base = point;
    found.limb_of_point[point] = eldest;
  }
  return found;
}

}  // namespace

uint32_t AddBone(const glm::vec3& origin, const glm::vec3& tip, uint32_t parent, Binding& binding) {
  if (parent != kNone && binding.bones[parent].parent != kNone) return parent;
  binding.bones.push_back({origin, tip, parent});
  return binding.bones.size() - 1;
}

void InferSkeleton(const Mesh& mesh, const Neighbours& neighbours, const Walk& walk,
                   const Indices& points, bool has_trunk, float shortest, Binding& binding) {
  const Limbs found = SweepLimbs(neighbours, points);
  Indices bone_of_limb;
  for (const Limb& limb : found.limbs) {
    const bool is_main = limb.parent == kNone;
    const uint32_t carrier = is_main ? kNone : bone_of_limb[limb.parent];
    const bool is_long = walk.distance[limb.tip] - walk.distance[limb.base] > shortest;
    const bool has_bone = is_main ? !has_trunk : is_long;
    bone_of_limb.push_back(
        has_bone ? AddBone(mesh.points[limb.base], mesh.points[limb.tip], carrier, binding)
                 : carrier);
  }
  for (const uint32_t point : points) {
    binding.points[point].bone = bone_of_limb[found.limb_of_point.at(point)];
  }
}

}  // namespace squall::bake
