#include "common/base/trim_folder.h"

#include <functional>
#include <map>

namespace squall {

void TrimFolder(const std::filesystem::path& folder, uint64_t budget_bytes) {
  namespace fs = std::filesystem;
  std::error_code error;
  std::multimap<fs::file_time_type, fs::path, std::greater<>> newest_first;
  for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator();
       entry.increment(error)) {
    newest_first.emplace(entry->last_write_time(error), entry->path());
  }
  uint64_t total = 0;
  for (const auto& [time, file] : newest_first) {
    const uint64_t size = fs::file_size(file, error);
    total += error ? 0 : size;
    if (total > budget_bytes) fs::remove(file, error);
  }
}

}  // namespace squall
