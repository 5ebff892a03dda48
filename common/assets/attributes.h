// Typed access to the vertices of a part. Views point into the part, and last until it changes.
#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "squall/v1/asset.pb.h"

namespace squall {

// Null if the part has none of that name.
const v1::VertexAttribute* FindAttribute(const v1::ModelPart& part, std::string_view name);

// Every valid part has these.
std::span<const glm::vec3> Positions(const v1::ModelPart& part);
std::span<const glm::vec3> Normals(const v1::ModelPart& part);
inline std::span<const uint32_t> Indices(const v1::ModelPart& part) {
  return {part.indices().data(), static_cast<size_t>(part.indices_size())};
}

size_t ComponentBytes(v1::VertexAttribute::Type type);

// Reads an attribute of any type as floats, in place. A normalised integer is divided by its
// type's largest value and is never gamma-corrected. Missing components read as in (0, 0, 0, 1).
class AttributeView {
 public:
  AttributeView() = default;
  explicit AttributeView(const v1::VertexAttribute& attribute);
  // Empty if the part has none of that name.
  AttributeView(const v1::ModelPart& part, std::string_view name);

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  glm::vec4 operator[](size_t vertex) const;

  // A copy, as glm::vec2, vec3, vec4 or uvec4.
  template <typename Vector>
  std::vector<Vector> As() const {
    std::vector<Vector> values(size_);
    for (size_t i = 0; i < size_; ++i) values[i] = Vector((*this)[i]);
    return values;
  }

 private:
  const v1::VertexAttribute* attribute_ = nullptr;
  size_t size_ = 0;
};

// Each adds an attribute, or replaces the one of that name.
void SetAttribute(v1::ModelPart& part, v1::VertexAttribute attribute);
void SetAttribute(v1::ModelPart& part, std::string_view name, std::span<const float> values);
void SetAttribute(v1::ModelPart& part, std::string_view name, std::span<const glm::vec2> values);
void SetAttribute(v1::ModelPart& part, std::string_view name, std::span<const glm::vec3> values);
void SetAttribute(v1::ModelPart& part, std::string_view name, std::span<const glm::vec4> values);
void SetAttribute(v1::ModelPart& part, std::string_view name,
                  std::span<const glm::vec<4, uint16_t>> values);

void RemoveAttribute(v1::ModelPart& part, std::string_view name);

}  // namespace squall
