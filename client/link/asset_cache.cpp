#include "client/link/asset_cache.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "common/assets/asset.h"
#include "common/assets/limits.h"
#include "common/base/files.h"
#include "common/base/os.h"
#include "common/base/trim_folder.h"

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
  TrimFolder(folder_, budget_bytes_);
}

}  // namespace squall
