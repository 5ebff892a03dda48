#include "pipeline/import/textures.h"

#include "common/assets/asset.h"
#include "common/assets/bitmap.h"
#include "common/assets/image_header.h"
#include "common/assets/limits.h"
#include "common/base/files.h"
#include "common/base/text.h"
#include "pipeline/import/find_file.h"

namespace squall {
namespace {

bool UsesAlpha(const Bitmap& bitmap) {
  size_t clear = 0;
  for (size_t i = 3; i < bitmap.rgba.size(); i += 4) clear += bitmap.rgba[i] < 128 ? 1 : 0;
  // A few stray texels are an accident. So is an alpha channel that was left black.
  const size_t texels = bitmap.rgba.size() / 4;
  return clear * 1000 > texels && clear < texels;
}

absl::StatusOr<std::string> AsPngOrJpeg(std::string file) {
  const absl::StatusOr<ImageHeader> header = ReadImageHeader(file);
  if (absl::IsOutOfRange(header.status())) return header.status();
  if (!header.ok()) {
    ASSIGN_OR_RETURN(const Bitmap bitmap, DecodeImage(file));
    return EncodePng(bitmap);
  }
  const std::string_view end_mark = header->mime_type == "image/png" ? "IEND" : "\xff\xd9";
  if (file.rfind(end_mark) == std::string::npos) return BadInput("the image is truncated");
  return file;
}

}  // namespace

absl::StatusOr<std::string> ReadTextureFile(const ModelFile& model_file, std::string_view written) {
  const std::optional<std::filesystem::path> found = FindTexture(model_file, written);
  if (!found) return absl::NotFoundError("it is missing; put it beside the model");
  return ReadFile(*found, kMaxAssetBytes);
}

absl::StatusOr<std::string> MergeOpacity(std::string_view color, std::string_view opacity) {
  ASSIGN_OR_RETURN(const Bitmap mask, DecodeImage(opacity));
  Bitmap merged{mask.width, mask.height, {}};
  if (color.empty()) {
    merged.rgba.assign(mask.rgba.size(), 255);
  } else {
    ASSIGN_OR_RETURN(merged, DecodeImage(color));
  }
  const size_t channel = UsesAlpha(mask) ? 3 : 1;
  for (size_t y = 0; y < static_cast<size_t>(merged.height); ++y) {
    const size_t mask_row = y * mask.height / merged.height * mask.width;
    for (size_t x = 0; x < static_cast<size_t>(merged.width); ++x) {
      merged.rgba[4 * (y * merged.width + x) + 3] =
          mask.rgba[4 * (mask_row + x * mask.width / merged.width) + channel];
    }
  }
  return EncodePng(merged);
}

bool HasCutOuts(std::string_view file) {
  const absl::StatusOr<ImageHeader> header = ReadImageHeader(file);
  if (header.ok() && header->mime_type == "image/jpeg") return false;
  const absl::StatusOr<Bitmap> bitmap = DecodeImage(file);
  return bitmap.ok() && UsesAlpha(*bitmap);
}

std::optional<uint32_t> ImageCollector::Add(std::string_view name,
                                            absl::StatusOr<std::string> file) {
  if (!status_.ok()) return std::nullopt;
  const std::string hash = file.ok() ? HashAsset(*file) : "";
  if (const auto known = index_by_hash_.find(hash); known != index_by_hash_.end()) {
    return known->second;
  }
  if (file.ok()) file = AsPngOrJpeg(*std::move(file));
  if (file.ok() && (bytes_ += file->size()) > kMaxAssetBytes) {
    file = absl::OutOfRangeError("the images take more than " + FormatBytes(kMaxAssetBytes));
  }
  const std::string label = NameAsUtf8(name);
  if (absl::IsOutOfRange(file.status())) {
    status_ = BadInput("texture \"{}\": {}", label, MessageOf(file.status()));
    return std::nullopt;
  }
  if (!file.ok()) {
    builder_.Warn(fmt::format("texture \"{}\" is left out: {}", label, MessageOf(file.status())));
    return std::nullopt;
  }
  v1::ModelImage& image = *builder_.model().add_images();
  image.set_name(std::string(FileNameIn(label)));
  image.set_data(*std::move(file));
  return index_by_hash_[hash] = builder_.model().images_size() - 1;
}

}  // namespace squall
