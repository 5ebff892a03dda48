#pragma once

#include "common/assets/attributes.h"
#include "common/assets/model.h"

namespace squall {

// One triangle, 2 wide and 4 high, facing +Z.
inline v1::ModelAsset TriangleModel() {
  v1::ModelAsset model;
  v1::ModelPart& part = *model.add_parts();
  SetAttribute(part, "POSITION", std::vector<glm::vec3>{{0, 0, 0}, {2, 0, 0}, {0, 4, 0}});
  SetAttribute(part, "NORMAL", std::vector<glm::vec3>(3, {0, 0, 1}));
  for (const uint32_t index : {0, 1, 2}) part.add_indices(index);
  return model;
}

}  // namespace squall
