#include "common/assets/vertices.h"

#include <algorithm>

#include "common/assets/attributes.h"

namespace squall {

v1::VertexAttribute GatherVertices(const v1::VertexAttribute& from,
                                   std::span<const uint32_t> vertices) {
  v1::VertexAttribute gathered;
  gathered.set_name(from.name());
  gathered.set_type(from.type());
  gathered.set_components(from.components());
  if (from.normalized()) gathered.set_normalized(true);
  const size_t stride = from.components() * ComponentBytes(from.type());
  std::string& data = *gathered.mutable_data();
  data.reserve(vertices.size() * stride);
  for (const uint32_t vertex : vertices) data.append(from.data(), vertex * stride, stride);
  return gathered;
}

void KeepVertices(v1::ModelPart& part, std::span<const uint32_t> vertices) {
  for (v1::VertexAttribute& attribute : *part.mutable_attributes()) {
    attribute = GatherVertices(attribute, vertices);
  }
}

std::vector<uint32_t> CloseIndexGaps(v1::ModelPart& part) {
  std::vector<uint32_t> used(part.indices().begin(), part.indices().end());
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  if (used.empty() || used.back() == used.size() - 1) return used;
  for (uint32_t& index : *part.mutable_indices()) {
    index = std::ranges::lower_bound(used, index) - used.begin();
  }
  return used;
}

}  // namespace squall
