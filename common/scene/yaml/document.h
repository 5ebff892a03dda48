#pragma once

#include <map>
#include <memory>
#include <string_view>
#include <unordered_map>

#include "common/base/status.h"
#include "common/scene/problems.h"
#include "common/scene/value.h"

namespace squall {

inline constexpr size_t kLargestSceneFile = 16 << 20;

// YAML or JSON text as a value that remembers its lines.
class Document {
 public:
  // Takes UTF-8 or UTF-16. Bad syntax leaves the value null; a duplicate key keeps the first.
  Document(std::string_view text, Problems& problems);

  const Value& value() const { return *root_; }

  // Gives each problem the line of its path, or of the nearest thing above it. The document holds
  // what lies below the path's first `skipped_words`.
  void AddLines(Problems& problems, size_t skipped_words = 0) const;

  // Of each line on which a value starts, the path of the outermost.
  std::map<int, std::string> FirstPathOfEachLine() const;

 private:
  std::unique_ptr<Value> root_ = std::make_unique<Value>();
  std::unordered_map<const Value*, int> lines_;
};

// A value as typed after `PATH=`.
absl::StatusOr<Value> ParseValue(std::string_view text);

}  // namespace squall
