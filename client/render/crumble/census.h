#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <map>
#include <string>
#include <vector>

namespace squall::render {

// The particles that a renderer has made for one disintegration.
struct MoteCount {
  // Of pixels, since the renderer last had no such particles.
  uint64_t born = 0;
  // Of those that live. In reverse mode they are in order of level, so the last lands first.
  std::vector<glm::dvec3> positions;
};

using MoteCensus = std::map<std::string, MoteCount>;

}  // namespace squall::render
