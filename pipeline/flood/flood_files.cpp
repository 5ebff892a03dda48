#include "pipeline/flood/flood_files.h"

#include <algorithm>
#include <array>
#include <map>

#include "common/assets/limits.h"
#include "common/base/files.h"
#include "common/base/os.h"
#include "pipeline/flood/image_file.h"

namespace squall {
namespace {

namespace fs = std::filesystem;

bool IsImageName(const fs::path& file) {
  constexpr std::array<std::string_view, 6> kExtensions = {".png", ".tga", ".bmp",
                                                           ".psd", ".jpg", ".jpeg"};
  return std::ranges::count(kExtensions, ExtensionOf(file)) > 0;
}

absl::StatusOr<ImageFile> ReadImageFile(const fs::path& file) {
  ASSIGN_OR_RETURN(const std::string bytes, ReadFile(file, kMaxAssetBytes));
  absl::StatusOr<ImageFile> image = DecodeImageFile(bytes);
  if (!image.ok()) return WithContext(file.string(), image.status());
  return image;
}

}  // namespace

absl::StatusOr<std::vector<FloodJob>> ListFloodJobs(const fs::path& folder, const fs::path& output,
                                                    const fs::path& mask) {
  std::vector<fs::path> images;
  std::error_code error, ignored;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    if (path.filename().string().starts_with('.') || fs::equivalent(path, output, ignored)) {
      entry.disable_recursion_pending();
    } else if (IsImageName(path) && !entry->is_directory(ignored) &&
               !fs::equivalent(path, mask, ignored)) {
      images.push_back(path);
    }
  }
  if (error) return BadInput("cannot read {}: {}", folder.string(), error.message());
  if (images.empty()) {
    return BadInput("{} holds no PNG, JPEG, TGA, BMP or PSD file", folder.string());
  }
  std::ranges::sort(images);
  std::vector<FloodJob> jobs;
  std::map<fs::path, fs::path> sources;
  for (const fs::path& image : images) {
    fs::path to = output / image.lexically_relative(folder);
    if (ExtensionOf(to) != ".png") to.replace_extension(".png");
    if (const auto [other, is_new] = sources.emplace(to, image); !is_new) {
      return BadInput("{} and {} would both be written to {}; rename one", other->second.string(),
                      image.string(), to.string());
    }
    jobs.push_back({image, to});
  }
  return jobs;
}

absl::StatusOr<GreyImage> ReadFloodMask(const fs::path& file) {
  ASSIGN_OR_RETURN(const ImageFile image, ReadImageFile(file));
  const auto at = [&](size_t pixel, int channel) {
    const size_t i = 4 * pixel + channel;
    return image.deep.empty() ? 257 * image.bitmap.rgba[i] : int{image.deep[i]};
  };
  GreyImage mask{image.bitmap.width, image.bitmap.height};
  mask.values.resize(static_cast<size_t>(mask.width) * mask.height);
  bool uses_alpha = false;
  for (size_t i = 0; i < mask.values.size(); ++i) uses_alpha = uses_alpha || at(i, 3) != at(0, 3);
  for (size_t i = 0; i < mask.values.size(); ++i) {
    mask.values[i] = uses_alpha ? at(i, 3) : (at(i, 0) + at(i, 1) + at(i, 2) + 2) / 3;
  }
  return mask;
}

absl::StatusOr<FloodedFile> FloodFile(const FloodJob& job, FloodOptions options,
                                      const GreyImage* mask) {
  ASSIGN_OR_RETURN(ImageFile image, ReadImageFile(job.from));
  FloodedFile done{image.bitmap.width, image.bitmap.height, image.bits(), image.has_alpha};
  if (mask != nullptr) {
    if (mask->width != done.width || mask->height != done.height) {
      return BadInput("{} is {}x{}, but the mask is {}x{}; they must be the same size",
                      job.from.string(), done.width, done.height, mask->width, mask->height);
    }
    options.mask = mask->values;
  }
  done.filled = image.deep.empty() ? Flood(image.bitmap, options)
                                   : Flood(done.width, done.height, image.deep, options);
  ASSIGN_OR_RETURN(const std::string png, EncodeImageFile(image));
  RETURN_IF_ERROR(WriteFileAtomically(job.to, png));
  return done;
}

}  // namespace squall
