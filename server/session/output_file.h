#pragma once

#include <filesystem>
#include <memory>

#include "common/base/status.h"

namespace squall {

// Refuses to replace a file without `overwrite`, and a session that is being recorded even with it.
absl::Status CheckMayWrite(const std::filesystem::path& file, bool overwrite);

// A file or folder that is removed with this object, or by RemoveAll.
class Temporary {
 public:
  explicit Temporary(std::filesystem::path path);
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;
  ~Temporary();

  // With a hidden name of its own.
  static std::unique_ptr<Temporary> In(const std::filesystem::path& folder);
  // For a program that is about to exit without running destructors. Any thread may call it.
  static void RemoveAll();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

// Keeps out others who would replace the file, for as long as the result lives. Waits for them
// first.
absl::StatusOr<std::unique_ptr<Temporary>> LockFile(const std::filesystem::path& file);

// A session that is built under another name, and takes its own only once it is whole.
class OutputFile {
 public:
  static absl::StatusOr<OutputFile> Reserve(const std::filesystem::path& file, bool overwrite);
  // In the system's temporary folder, and never kept.
  static OutputFile Scratch();

  // It is removed unless it is kept.
  const std::filesystem::path& draft() const { return draft_->path(); }
  absl::Status Keep();

 private:
  explicit OutputFile(std::filesystem::path file)
      : file_(std::move(file)), draft_(Temporary::In(file_.parent_path())) {}

  std::filesystem::path file_;
  std::unique_ptr<Temporary> draft_;
};

}  // namespace squall
