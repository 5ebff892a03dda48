#pragma once

#include <absl/status/status.h>
#include <absl/status/statusor.h>
#include <fmt/core.h>

#include <string>
#include <string_view>
#include <utility>

namespace squall {

// The user's request or file is wrong, and they can mend it.
template <typename... Args>
absl::Status BadInput(fmt::format_string<Args...> format, Args&&... args) {
  return absl::InvalidArgumentError(fmt::format(format, std::forward<Args>(args)...));
}

// Stored data is damaged.
template <typename... Args>
absl::Status Damaged(fmt::format_string<Args...> format, Args&&... args) {
  return absl::DataLossError(fmt::format(format, std::forward<Args>(args)...));
}

// The environment failed: no device, server, display or disk.
template <typename... Args>
absl::Status Unavailable(fmt::format_string<Args...> format, Args&&... args) {
  return absl::UnavailableError(fmt::format(format, std::forward<Args>(args)...));
}

inline std::string MessageOf(const absl::Status& status) { return std::string(status.message()); }

// The same failure, with "context: " before its message. Success stays as it is.
absl::Status WithContext(std::string_view context, const absl::Status& status);

// The programs' exit codes.
inline constexpr int kExitDone = 0;
inline constexpr int kExitDifferent = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitEnvironment = 3;

int ExitCodeOf(const absl::Status& status);

}  // namespace squall

#define SQUALL_JOIN_INNER(a, b) a##b
#define SQUALL_JOIN(a, b) SQUALL_JOIN_INNER(a, b)

#define RETURN_IF_ERROR(expression)                                         \
  do {                                                                      \
    if (absl::Status squall_failure = (expression); !squall_failure.ok()) { \
      return squall_failure;                                                \
    }                                                                       \
  } while (false)

// ASSIGN_OR_RETURN(Model model, Import(file));
#define ASSIGN_OR_RETURN(target, expression)                                                \
  auto SQUALL_JOIN(result_, __LINE__) = (expression);                                       \
  if (!SQUALL_JOIN(result_, __LINE__).ok()) return SQUALL_JOIN(result_, __LINE__).status(); \
  target = *std::move(SQUALL_JOIN(result_, __LINE__)) /* NOLINT(bugprone-macro-parentheses) */
