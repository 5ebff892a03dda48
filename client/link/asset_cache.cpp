#include "client/link/asset_cache.h"

#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "common/assets/asset.h"
#include "common/assets/limits.h"
#include "common/base/files.h"
#include "common/base/os.h"

namespace squall {

namespace fs = std::filesystem;

std::optional<std::string> AssetCache::Find(const std::string& hash) const {
  // The hash is the server's word, and must not lead out of the folder.
  if (folder_.empty() || !std::ranges::all_of(hash, absl::ascii_isxdigit)) return std::nullopt;
  absl::StatusOr<std::string> bytes = ReadFile(folder_ / hash, kMaxAssetBytes);
  if (!bytes.ok() || HashAsset(*bytes) != hash) return std::nullopt;
  std::error_code ignored;
  fs::last_write_time(folder_ / hash, fs::file_time_type::clock::now(), ignored);
  return *std::move(bytes);
}

void AssetCache::Keep(std::string_view bytes) const {
  if (folder_.empty()) return;
  std::error_code error;
  fs::create_directories(folder_, error);
  WriteFileAtomically(folder_ / HashAsset(bytes), bytes).IgnoreError();

  std::multimap<fs::file_time_type, fs::path, std::greater<>> newest_first;
  for (fs::directory_iterator entry(folder_, error); entry != fs::directory_iterator();
       entry.increment(error)) {
    newest_first.emplace(entry->last_write_time(error), entry->path());
  }
  uint64_t total = 0;
  for (const auto& [time, file] : newest_first) {
    const uint64_t size = fs::file_size(file, error);
    total += error ? 0 : size;
    if (total > budget_bytes_) fs::remove(file, error);
  }
}

}  // namespace squall
