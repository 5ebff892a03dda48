#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "client/render/bindings.h"
#include "client/render/vertex_data.h"
#include "common/assets/bitmap.h"
#include "common/assets/model.h"
#include "common/base/status.h"
#include "common/bend/bend_instance.h"
#include "common/gpu/buffer.h"
#include "common/gpu/image.h"
#include "shaders/render/layouts.h"

namespace squall::render {

// One material's triangles.
struct GpuPart {
  uint32_t first_index = 0;
  uint32_t index_count = 0;
  vk::DescriptorSet texture;
  DrawData constants{};
  bool cutout = false;  // Some texel fails the alpha test.
  bool two_sided = false;
  bool flutters = false;
};

// A model on the device. Frames that draw it share its ownership.
struct GpuModel {
  ModelBounds bounds;
  uint64_t triangles = 0;
  gpu::Buffer vertices;
  gpu::Buffer moving_vertices;
  gpu::Buffer indices;
  std::vector<gpu::Image> images;
  vk::raii::DescriptorPool pool = nullptr;
  std::vector<GpuPart> parts;  // Solid ones first: they hide pixels at less cost.
};

// A material's base colour, ready to upload.
struct TextureLevels {
  std::vector<Bitmap> levels;
  // The alpha below which a texel is cut away; nothing if none is.
  std::optional<float> cutoff;
};

// The slow part of an upload, which any thread may do.
absl::StatusOr<TextureLevels> PrepareTexture(const v1::ModelAsset& model,
                                             const v1::ModelMaterial& material);

// `mesh` is built from `model`, and has triangles. Waits for the copies. Fails with Unavailable if
// the device does, and otherwise for a bad image. A model with one material may bring its texture
// `prepared`.
absl::StatusOr<std::shared_ptr<const GpuModel>> UploadModel(
    const gpu::Device& device, Bindings& bindings, const v1::ModelAsset& model,
    const MeshData& mesh, const TextureLevels* prepared = nullptr);

}  // namespace squall::render
