#pragma once

#include <map>
#include <optional>
#include <vector>

#include "pipeline/import/gltf_file.h"
#include "squall/v1/asset.pb.h"

namespace squall {

// The type, components and normalisation that an accessor declares, with no data.
absl::StatusOr<v1::VertexAttribute> GltfAccessorFormat(const GltfValue& accessor);

// Reads accessors, each once. The file must outlive this. A `reference` is an accessor's index.
class GltfAccessors {
 public:
  explicit GltfAccessors(GltfFile& file) : file_(file) {}

  // Exact values without padding. A 4x4 matrix has 16 components. Lasts as long as this does.
  absl::StatusOr<const v1::VertexAttribute*> Read(const GltfValue& reference);

  // As floats. Fails unless each element has that many components.
  absl::StatusOr<std::vector<float>> Floats(const GltfValue& reference, uint32_t components);

  absl::StatusOr<std::vector<uint32_t>> Indices(const GltfValue& reference);

 private:
  absl::StatusOr<v1::VertexAttribute> Unpack(const GltfValue& source, v1::VertexAttribute format,
                                             size_t count);
  absl::Status ApplySparse(const GltfValue& sparse, v1::VertexAttribute& values);

  GltfFile& file_;
  std::map<uint64_t, v1::VertexAttribute> read_;
};

}  // namespace squall
