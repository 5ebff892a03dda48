#pragma once

#include <glm/glm.hpp>
#include <vector>

#include "squall/v1/asset.pb.h"

namespace squall {

struct HullBox {
  glm::dvec3 centre;
  glm::dvec3 half;
};

// Boxes that cover a model's surfaces, in a space where its bounds run from -0.5 to 0.5. An opening
// stays open if it is wider than about a sixteenth of the model's longest side.
using Hull = std::vector<HullBox>;
Hull HullOf(const v1::ModelAsset& model);

}  // namespace squall
