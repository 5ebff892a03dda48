// The wind as the vector fields that engines import.
#pragma once

#include <glm/glm.hpp>
#include <string>
#include <vector>

#include "common/base/status.h"

namespace squall {

// In our axes, metres and m/s.
struct VectorField {
  glm::ivec3 cells{0};
  glm::dvec3 origin{0};
  double cell_size = 1;
  std::vector<glm::vec3> winds;  // At the cells' centres, with x fastest and z slowest.
};

// Unreal's text. Its X, Y and Z are our X, Z and Y, as when it imports glTF, in centimetres. It
// takes 128 cells a side at most.
absl::StatusOr<std::string> WriteFga(const VectorField& field);

// The first version of Unity's Volume File, which its Visual Effect Graph imports. X is reversed,
// as when it imports glTF. The file does not say where the field is.
std::string WriteVf(const VectorField& field);

}  // namespace squall
