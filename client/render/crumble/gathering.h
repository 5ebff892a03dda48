// Reverse mode. Where a mote is follows from the reference alone, so there is nothing to carry from
// frame to frame, and every viewer sees the same.
#pragma once

#include <vector>

#include "common/disintegration/surface_points.h"
#include "shaders/render/crumble/layout.h"

namespace squall::render {

class Gathering {
 public:
  // `texture` may be null.
  Gathering(const RiggedModel& model, const CrumblePattern& pattern, const v1::HeightMap* texture,
            uint32_t count);

  // Adds those in flight, in order of level, so the last lands first. `wind` is the mean ambient
  // one.
  void AddMotes(const v1::Disintegration& settings, const Crumble& crumble, const BentBody& body,
                const glm::vec3& wind, const glm::dvec3& anchor, std::vector<Mote>& motes) const;

 private:
  SurfacePoints points_;
  // For each point, in display values. Alpha is 0 where the material is cut away.
  std::vector<glm::vec4> colors_;
};

}  // namespace squall::render
