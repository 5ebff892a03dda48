#include "pipeline/import/find_file.h"

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "common/base/text.h"

namespace squall {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLongestPath = 1024;

std::vector<std::string> SplitPath(std::string_view written) {
  std::vector<std::string> steps;
  while (!written.empty()) {
    const size_t end = std::min(written.find_first_of("/\\"), written.size());
    if (end > 0) steps.emplace_back(written.substr(0, end));
    written.remove_prefix(std::min(end + 1, written.size()));
  }
  return steps;
}

// Of several that differ only in case, the first in order, so the choice is the same everywhere.
std::optional<fs::path> ChildInAnyCase(const fs::path& folder, const std::string& name) {
  std::error_code error;
  if (fs::exists(folder / name, error)) return folder / name;
  const std::string lower = ToLower(name);
  std::optional<fs::path> best;
  for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator();
       entry.increment(error)) {
    if (ToLower(entry->path().filename().string()) == lower && (!best || entry->path() < *best)) {
      best = entry->path();
    }
  }
  return best;
}

std::optional<fs::path> FollowInAnyCase(const ModelFile& model_file,
                                        std::span<const std::string> steps) {
  fs::path from = model_file.path.parent_path() / ".";
  for (const std::string& step : steps) {
    if (!model_file.fence.empty()) {
      const fs::path inside = (from / step).lexically_normal().lexically_relative(model_file.fence);
      if (inside.empty() || *inside.begin() == "..") return std::nullopt;
    }
    std::optional<fs::path> child = ChildInAnyCase(from, step);
    if (!child) return std::nullopt;
    from = *std::move(child);
  }
  std::error_code error;
  return fs::is_regular_file(from, error) ? std::optional(from) : std::nullopt;
}

std::optional<fs::path> FindInTextureFolders(const ModelFile& model_file, const std::string& name) {
  for (const std::string& folder : std::vector<std::string>{
           "textures", "texture", "tex", "maps", "images", "materials",
           model_file.path.stem().string(), model_file.path.stem().string() + ".fbm", "../textures",
           "../sourceimages"}) {
    std::vector<std::string> steps = SplitPath(folder);
    steps.push_back(name);
    if (auto found = FollowInAnyCase(model_file, steps)) return found;
  }
  return std::nullopt;
}

}  // namespace

std::optional<fs::path> FindBesideModel(const ModelFile& model_file, std::string_view written) {
  if (written.size() > kLongestPath) return std::nullopt;
  const std::vector<std::string> steps = SplitPath(written);
  for (size_t skipped = 0; skipped < steps.size(); ++skipped) {
    if (auto found = FollowInAnyCase(model_file, std::span(steps).subspan(skipped))) {
      return found;
    }
  }
  // A copy that travels with the model wins over the place where it once was. Two leading slashes
  // would name another machine.
  std::error_code error;
  const fs::path whole(written);
  if (model_file.fence.empty() && whole.is_absolute() && !written.starts_with("//") &&
      !written.starts_with("\\\\") && fs::is_regular_file(whole, error)) {
    return whole;
  }
  return std::nullopt;
}

std::optional<fs::path> FindTexture(const ModelFile& model_file, std::string_view written) {
  const std::string_view name = FileNameIn(written);
  if (name.empty() || written.size() > kLongestPath) return std::nullopt;
  const size_t dot = name.rfind('.');
  const std::string_view own = dot == std::string_view::npos ? "" : name.substr(dot);
  const std::string stem(written.substr(0, written.size() - own.size()));
  for (const std::string_view extension :
       std::initializer_list<std::string_view>{own, ".png", ".jpg", ".jpeg", ".tga"}) {
    const std::string path = stem + std::string(extension);
    if (auto found = FindBesideModel(model_file, path)) return found;
    if (auto found = FindInTextureFolders(model_file, std::string(FileNameIn(path)))) return found;
  }
  return std::nullopt;
}

std::string_view FileNameIn(std::string_view written) {
  return written.substr(written.find_last_of("/\\") + 1);
}

}  // namespace squall
