#pragma once

#include <filesystem>

#include "common/base/status.h"

namespace squall {

// Refuses to replace a file without `overwrite`, and a session that is being recorded even with it.
absl::Status CheckMayWrite(const std::filesystem::path& file, bool overwrite);

// A session that is built under another name, and takes its own only once it is whole.
class OutputFile {
 public:
  static absl::StatusOr<OutputFile> Reserve(const std::filesystem::path& file, bool overwrite);
  // In the system's temporary folder, and never kept.
  static OutputFile Scratch();

  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&& other) noexcept;
  // Removes what has not been kept.
  ~OutputFile();

  const std::filesystem::path& draft() const { return draft_; }
  absl::Status Keep();

 private:
  explicit OutputFile(std::filesystem::path file);

  std::filesystem::path file_;
  std::filesystem::path draft_;
};

}  // namespace squall
