#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "common/base/status.h"
#include "common/scene/value.h"

namespace squall::ui {

// What a program remembers from one run to the next, as a JSON file. A file that is missing or
// damaged counts as empty.
class Settings {
 public:
  explicit Settings(std::filesystem::path file);

  // Null if it has never been set.
  const Value& Get(const std::string& key) const;
  void Set(const std::string& key, Value value);

  // The fallback stands in for a number that is missing or out of range.
  double Number(const std::string& key, double fallback, double min, double max) const;

  // Newest first.
  std::vector<std::string> Recent() const;
  void AddRecent(const std::string& source);

  absl::Status Save() const;

 private:
  std::filesystem::path file_;
  google::protobuf::Struct values_;
};

}  // namespace squall::ui
