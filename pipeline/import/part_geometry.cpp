#include "pipeline/import/part_geometry.h"

#include <meshoptimizer.h>

#include <cmath>
#include <cstring>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <numeric>
#include <vector>

#include "common/assets/attributes.h"
#include "common/assets/vertices.h"

namespace squall {
namespace {

size_t StrideOf(const v1::VertexAttribute& attribute) {
  return attribute.components() * ComponentBytes(attribute.type());
}

// A vector of unit length keeps its bits, so that a model survives export and import unchanged.
glm::vec3 UnitOr(const glm::dvec3& vector, const glm::vec3& fallback) {
  const double length = glm::length(vector);
  if (std::abs(glm::length(glm::dvec3(glm::vec3(vector))) - 1) < 1e-6) return vector;
  return length > 0 && std::isfinite(length) ? glm::vec3(vector / length) : fallback;
}

}  // namespace

void WeldVertices(v1::ModelPart& part) {
  const size_t count = Positions(part).size();
  std::string packed;
  for (size_t vertex = 0; vertex < count; ++vertex) {
    for (const v1::VertexAttribute& attribute : part.attributes()) {
      packed.append(attribute.data(), vertex * StrideOf(attribute), StrideOf(attribute));
    }
  }
  std::vector<uint32_t> new_index(count);
  std::vector<uint32_t> kept(meshopt_generateVertexRemap(
      new_index.data(), nullptr, count, packed.data(), count, packed.size() / count));
  for (uint32_t& index : *part.mutable_indices()) {
    kept[new_index[index]] = index;
    index = new_index[index];
  }
  KeepVertices(part, kept);
  KeepVertices(part, CloseIndexGaps(part));
}

void AddFlatNormals(v1::ModelPart& part) {
  constexpr float kSameDirection = 0.99999F;
  const std::span<const glm::vec3> positions = Positions(part);
  std::vector<uint32_t> source(positions.size());
  std::iota(source.begin(), source.end(), 0);
  std::vector<glm::vec3> normals(positions.size(), glm::vec3(0));
  const std::span indices(part.mutable_indices()->mutable_data(), part.indices_size());
  for (size_t first = 0; first + 3 <= indices.size(); first += 3) {
    const glm::dvec3 corner = positions[indices[first]];
    const glm::vec3 normal = UnitOr(glm::cross(glm::dvec3(positions[indices[first + 1]]) - corner,
                                               glm::dvec3(positions[indices[first + 2]]) - corner),
                                    {0, 1, 0});
    for (uint32_t& index : indices.subspan(first, 3)) {
      if (normals[index] == glm::vec3(0)) normals[index] = normal;
      if (glm::dot(normals[index], normal) > kSameDirection) continue;
      source.push_back(index);
      normals.push_back(normal);
      index = source.size() - 1;
    }
  }
  KeepVertices(part, source);
  SetAttribute(part, "NORMAL", normals);
}

void TransformPart(v1::ModelPart& part, const glm::dmat4& matrix, bool has_triangles) {
  // Even the identity would change a -0.
  const bool moves = matrix != glm::dmat4(1);
  std::vector<glm::vec3> positions = AttributeView(part, "POSITION").As<glm::vec3>();
  if (moves) {
    for (glm::vec3& position : positions) position = matrix * glm::dvec4(position, 1);
  }
  SetAttribute(part, "POSITION", positions);

  // The cofactors turn normals as the inverse transpose does, and exist even when that does not.
  const glm::dmat3 linear(matrix);
  const glm::dmat3 cofactors(glm::cross(linear[1], linear[2]), glm::cross(linear[2], linear[0]),
                             glm::cross(linear[0], linear[1]));
  const double handedness = glm::dot(cofactors[0], linear[0]) < 0 ? -1 : 1;

  std::vector<glm::vec3> normals = AttributeView(part, "NORMAL").As<glm::vec3>();
  normals.resize(positions.size(), glm::vec3(0));
  for (glm::vec3& normal : normals) {
    normal =
        UnitOr(moves ? cofactors * glm::dvec3(normal) * handedness : glm::dvec3(normal), {0, 1, 0});
  }
  SetAttribute(part, "NORMAL", normals);

  std::vector<glm::vec4> tangents = AttributeView(part, "TANGENT").As<glm::vec4>();
  for (glm::vec4& tangent : tangents) {
    tangent = {UnitOr(moves ? linear * glm::dvec3(tangent) : glm::dvec3(tangent), {1, 0, 0}),
               tangent.w < 0 ? -handedness : handedness};
  }
  if (!tangents.empty()) SetAttribute(part, "TANGENT", tangents);

  if (handedness > 0 || !has_triangles) return;
  for (int i = 0; i + 2 < part.indices_size(); i += 3) {
    part.mutable_indices()->SwapElements(i + 1, i + 2);
  }
}

}  // namespace squall
