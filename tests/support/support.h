// What most tests need.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "common/base/os.h"
#include "common/base/status.h"

namespace squall {

// A file or folder of the project, such as "configs/scenes/demo.yaml".
std::filesystem::path ProjectPath(std::string_view relative);

// A file in the folder of outside test material: $SQUALL_SHARED, or `shared` beside the project.
std::filesystem::path SharedPath(std::string_view relative);

#define SKIP_WITHOUT_SHARED()                                   \
  if (!std::filesystem::exists(::squall::SharedPath("scenes"))) \
  GTEST_SKIP() << "needs the folder ../shared, or $SQUALL_SHARED"

// An empty folder, removed with all that it holds.
class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

  // Makes the file, and the folders above it.
  std::filesystem::path Write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

// For set-up that has to work: a failure ends the test with its message.
inline void Must(const absl::Status& status) {
  if (!status.ok()) throw std::runtime_error(MessageOf(status));
}
template <typename T>
T Must(absl::StatusOr<T> result) {
  Must(result.status());
  return *std::move(result);
}

inline const absl::Status& StatusOf(const absl::Status& status) { return status; }
template <typename T>
const absl::Status& StatusOf(const absl::StatusOr<T>& result) {
  return result.status();
}

// EXPECT_THAT(ReadFile(missing), FailsWith("no such file"));
MATCHER_P(FailsWith, text, "") {  // NOLINT: the macro's own names.
  *result_listener << StatusOf(arg);
  return !StatusOf(arg).ok() && MessageOf(StatusOf(arg)).find(text) != std::string::npos;
}

#define EXPECT_OK(expression) EXPECT_EQ(::squall::StatusOf(expression), absl::OkStatus())
#define ASSERT_OK(expression) ASSERT_EQ(::squall::StatusOf(expression), absl::OkStatus())

struct Finished {
  int exit_code = 0;
  std::string out;
  std::string err;
};

// Runs a command to its end.
Finished RunCommand(const std::vector<std::string>& command, ChildProcess::Options options = {});

// The path of one of our programs, such as "squall-server".
std::string Program(std::string_view name);

}  // namespace squall
