#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "pipeline/import/gltf_file.h"
#include "squall/v1/asset.pb.h"

namespace squall {

struct DracoMesh {
  std::map<std::string, v1::VertexAttribute> attributes;
  std::vector<uint32_t> triangles;
};

// Unpacks a primitive's KHR_draco_mesh_compression into the formats that its accessors declare.
absl::StatusOr<DracoMesh> UnpackDraco(GltfFile& file, const GltfValue& primitive,
                                      const GltfValue& packing);

}  // namespace squall
