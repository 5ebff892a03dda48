#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace squall {

// Assets that have been fetched before, on disk by their hash. It is only a cache, so its failures
// are not reported. Any thread or process may use it.
class AssetCache {
 public:
  // With an empty folder it keeps nothing.
  explicit AssetCache(std::filesystem::path folder, uint64_t budget_bytes = uint64_t{2} << 30)
      : folder_(std::move(folder)), budget_bytes_(budget_bytes) {}

  std::optional<std::string> Find(const std::string& hash) const;
  // Those that were used least lately make room.
  void Keep(std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
  uint64_t budget_bytes_;
};

}  // namespace squall
