#pragma once

#include <filesystem>
#include <string>

#include "server/session/output_file.h"

namespace squall {

// Where `render` puts its pictures: one PNG, numbered ones, or a video that ffmpeg makes of them.
class Film {
 public:
  // The PNGs of a range are named by NumberedFile.
  static absl::StatusOr<Film> Open(const std::filesystem::path& file, bool is_range);
  static bool IsVideo(const std::filesystem::path& file);

  absl::Status Add(const std::string& png);
  absl::Status Finish(double frames_per_second);

  int frames() const { return frames_; }

 private:
  Film(std::filesystem::path file, bool is_range) : file_(std::move(file)), is_range_(is_range) {}
  std::filesystem::path FileOfFrame(int number) const;

  std::filesystem::path file_;
  bool is_range_;
  std::unique_ptr<Temporary> scratch_;  // A video's frames wait here.
  int frames_ = 0;
};

// The last run of # in the name takes the number; with none, it goes before the extension.
std::filesystem::path NumberedFile(const std::filesystem::path& file, int number);

}  // namespace squall
