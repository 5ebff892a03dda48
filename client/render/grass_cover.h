// Where each kind of grass grows.
#pragma once

#include <memory>
#include <span>

#include "client/render/snapshot.h"
#include "common/level/terrain.h"

namespace squall::render {

class GrassCover {
 public:
  struct Kind {
    v1::Grass settings;
    uint32_t seed = 0;
    std::shared_ptr<const v1::ModelAsset> map;
  };

  // The terrain may be null. Kinds that are muted, or whose maps have not arrived, are left out.
  void Update(const Snapshot& snapshot, const Terrain* terrain);

  // From the highest layer down.
  const std::vector<Kind>& kinds() const { return kinds_; }
  // Each rises when an update changes what it is named for. The ground's colour includes the cover.
  uint64_t cover_version() const { return cover_version_; }
  uint64_t color_version() const { return color_version_; }

  // Each kind's share of the ground at a place on it. `rise` is the tangent of the slope there.
  void SharesAt(const glm::dvec3& place, double rise, std::span<float> shares) const;
  // The linear colour of ground that would be `bare` without grass.
  glm::vec3 GroundColor(const glm::dvec3& place, double rise, const glm::vec3& bare) const;

 private:
  double RuleAt(const Kind& kind, const glm::dvec3& place, double degrees) const;

  std::vector<Kind> kinds_;
  glm::dvec4 land_{0};  // The terrain's middle and size.
  std::string rules_;
  std::string colors_;
  uint64_t cover_version_ = 0;
  uint64_t color_version_ = 0;
};

}  // namespace squall::render
