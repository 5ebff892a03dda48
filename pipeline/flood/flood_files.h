// Flooding, from files to files. Errors name the file.
#pragma once

#include <filesystem>
#include <vector>

#include "common/assets/flood.h"

namespace squall {

struct FloodJob {
  std::filesystem::path from;
  std::filesystem::path to;
};

// A job for each image in or below `folder`, in order of name, to the same place below `output`.
// It leaves out `mask`, and what is in `output` already. Fails if two would write one file.
absl::StatusOr<std::vector<FloodJob>> ListFloodJobs(const std::filesystem::path& folder,
                                                    const std::filesystem::path& output,
                                                    const std::filesystem::path& mask = {});

// The file's alpha if that varies, and otherwise its brightness.
absl::StatusOr<GreyImage> ReadFloodMask(const std::filesystem::path& file);

struct FloodedFile {
  int width = 0;
  int height = 0;
  int bits = 8;
  bool has_alpha = true;
  size_t filled = 0;
};

// Writes a PNG of the image's own depth and channels. `mask` may be null.
absl::StatusOr<FloodedFile> FloodFile(const FloodJob& job, FloodOptions options,
                                      const GreyImage* mask = nullptr);

}  // namespace squall
