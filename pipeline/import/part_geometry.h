// Steps that bring a part from a file's form to the normal form. Each expects indices in range and
// attributes of equal length.
#pragma once

#include <glm/mat4x4.hpp>

#include "squall/v1/asset.pb.h"

namespace squall {

// Joins vertices that are equal in every attribute. A vertex must take at most 256 bytes.
void WeldVertices(v1::ModelPart& part);

// Gives each triangle its own normal, and splits vertices where those differ.
void AddFlatNormals(v1::ModelPart& part);

// Moves positions, normals and tangents. Mirrored triangles are turned to face outward again.
void TransformPart(v1::ModelPart& part, const glm::dmat4& matrix, bool has_triangles);

}  // namespace squall
