#include "client/render/gpu_model.h"

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <utility>

#include "client/render/mip_chain.h"
#include "client/render/srgb.h"
#include "client/render/vertex_data.h"
#include "common/assets/bitmap.h"

namespace squall::render {
namespace {

// Every device can hold this much. Larger images lose their top levels.
constexpr int kMostTextureSide = 4096;

struct UploadedTexture {
  vk::ImageView view;
  std::optional<float> cutoff;
};

// The texture's alpha below which a texel is cut away; nothing if none is.
std::optional<float> CutoffFor(const v1::ModelMaterial& material, const Bitmap& bitmap) {
  if (material.alpha_mode() == v1::ModelMaterial::ALPHA_OPAQUE) return std::nullopt;
  float cutoff = material.alpha_cutoff() / std::max(material.base_color().a(), 1e-3F);
  if (material.alpha_mode() == v1::ModelMaterial::ALPHA_BLEND) {
    // A G-buffer cannot blend. Keep the more solid part, so that even a faint veil is seen.
    uint8_t most = 0;
    for (size_t i = 3; i < bitmap.rgba.size(); i += 4) most = std::max(most, bitmap.rgba[i]);
    cutoff = 0.4F * static_cast<float>(most) / 255;
  }
  return CoverageOf(bitmap, cutoff) < 1 ? std::optional(cutoff) : std::nullopt;
}

absl::StatusOr<gpu::Image> UploadLevels(const gpu::Device& device,
                                        const std::vector<Bitmap>& levels) {
  std::vector<uint8_t> texels;
  for (const Bitmap& one : levels) texels.insert(texels.end(), one.rgba.begin(), one.rgba.end());
  gpu::Image image(
      device, {.size = {static_cast<uint32_t>(levels.front().width),
                        static_cast<uint32_t>(levels.front().height)},
               .usage = vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst,
               .levels = static_cast<uint32_t>(levels.size())});
  RETURN_IF_ERROR(gpu::Upload(device, std::as_bytes(std::span(texels)), 4, image));
  return image;
}

absl::StatusOr<Bitmap> DecodeBaseColor(const v1::ModelAsset& model,
                                       const v1::ModelMaterial& material) {
  if (!material.has_base_color_texture()) return Bitmap{1, 1, {255, 255, 255, 255}};
  const v1::ModelImage& image =
      model.images(static_cast<int>(material.base_color_texture().image()));
  absl::StatusOr<Bitmap> bitmap = DecodeImage(image.data());
  if (!bitmap.ok()) return WithContext(fmt::format("image \"{}\"", image.name()), bitmap.status());
  return bitmap;
}

// Uploads each image once for each way in which materials cut it.
class TextureUploader {
 public:
  TextureUploader(const gpu::Device& device, const v1::ModelAsset& model,
                  std::vector<gpu::Image>& images)
      : device_(device), model_(model), images_(images) {}

  absl::StatusOr<UploadedTexture> For(const v1::ModelMaterial& material,
                                      const TextureLevels* prepared) {
    const Key key = material.has_base_color_texture()
                        ? Key(material.base_color_texture().image(), material.alpha_mode(),
                              material.alpha_cutoff(), material.base_color().a())
                        : Key(-1, 0, 0, 0);
    if (const auto found = done_.find(key); found != done_.end()) return found->second;

    TextureLevels own;
    if (prepared == nullptr) {
      ASSIGN_OR_RETURN(own, PrepareTexture(model_, material));
      prepared = &own;
    }
    ASSIGN_OR_RETURN(images_.emplace_back(), UploadLevels(device_, prepared->levels));
    return done_[key] = {images_.back().view(), prepared->cutoff};
  }

 private:
  using Key = std::tuple<int64_t, int, float, float>;

  const gpu::Device& device_;
  const v1::ModelAsset& model_;
  std::vector<gpu::Image>& images_;
  std::map<Key, UploadedTexture> done_;
};

GpuPart PartFor(const MeshRange& range, const UploadedTexture& texture) {
  const v1::ModelMaterial& material = *range.material;
  const v1::ModelMaterial::Color& color = material.base_color();
  // Leaf cards are seen from both sides, whether or not their format can say so.
  const bool two_sided = material.double_sided() || texture.cutoff.has_value();
  const bool leafy = material.alpha_mode() != v1::ModelMaterial::ALPHA_OPAQUE;
  return {.first_index = range.first_index,
          .index_count = range.index_count,
          .constants = {.color = {DisplayFromLinear({color.r(), color.g(), color.b()}), 1},
                        .alpha_cutoff = texture.cutoff.value_or(0),
                        .translucency =
                            range.translucency.value_or(!two_sided ? 0.0F : (leafy ? 1.0F : 0.5F)),
                        .unlit = material.unlit() ? 1.0F : 0.0F},
          .cutout = texture.cutoff.has_value(),
          .two_sided = two_sided,
          .flutters = range.flutters};
}

template <typename T>
absl::StatusOr<gpu::Buffer> UploadArray(const gpu::Device& device, const std::vector<T>& values,
                                        vk::BufferUsageFlags usage) {
  const std::span<const std::byte> bytes = std::as_bytes(std::span(values));
  gpu::Buffer buffer(device, bytes.size(), usage, gpu::Memory::kDevice);
  RETURN_IF_ERROR(gpu::Upload(device, bytes, buffer));
  return buffer;
}

}  // namespace

absl::StatusOr<TextureLevels> PrepareTexture(const v1::ModelAsset& model,
                                             const v1::ModelMaterial& material) {
  ASSIGN_OR_RETURN(Bitmap bitmap, DecodeBaseColor(model, material));
  const std::optional<float> cutoff =
      material.has_base_color_texture() ? CutoffFor(material, bitmap) : std::nullopt;
  return TextureLevels{BuildMipChain(std::move(bitmap), cutoff, kMostTextureSide), cutoff};
}

absl::StatusOr<std::shared_ptr<const GpuModel>> UploadModel(const gpu::Device& device,
                                                            Bindings& bindings,
                                                            const v1::ModelAsset& model,
                                                            const MeshData& mesh,
                                                            const TextureLevels* prepared) {
  using Usage = vk::BufferUsageFlagBits;
  return gpu::Guard("hold a model", [&]() -> absl::StatusOr<std::shared_ptr<const GpuModel>> {
    auto made = std::make_shared<GpuModel>();
    made->bounds = BoundsOf(model);
    made->triangles = mesh.indices.size() / 3;
    ASSIGN_OR_RETURN(made->vertices, UploadArray(device, mesh.vertices, Usage::eVertexBuffer));
    ASSIGN_OR_RETURN(made->moving_vertices, UploadArray(device, mesh.moving, Usage::eVertexBuffer));
    ASSIGN_OR_RETURN(made->indices, UploadArray(device, mesh.indices, Usage::eIndexBuffer));

    made->pool = bindings.NewMaterialPool(mesh.ranges.size());
    TextureUploader textures(device, model, made->images);
    for (const MeshRange& range : mesh.ranges) {
      ASSIGN_OR_RETURN(const UploadedTexture texture, textures.For(*range.material, prepared));
      made->parts.push_back(PartFor(range, texture));
      made->parts.back().texture =
          bindings.NewMaterialSet(*made->pool, texture.view, range.material->base_color_texture());
    }
    std::ranges::stable_sort(made->parts, {}, &GpuPart::cutout);
    return made;
  });
}

}  // namespace squall::render
