#include "client/render/cluster_files.h"

#include <cstring>
#include <utility>

#include "common/assets/limits.h"
#include "common/assets/model.h"
#include "common/base/files.h"
#include "common/base/os.h"
#include "common/base/trim_folder.h"
#include "common/bend/bake_asset.h"

namespace squall::render {
namespace {

constexpr uint64_t kClusterBudgetBytes = uint64_t{512} << 20;

// A file is the hash of the rest, this, the model and the bake. It never leaves the machine.
struct ClusterHeader {
  ClusterFigures figures;
  uint64_t model_bytes = 0;
};
constexpr size_t kHashDigits = 32;

}  // namespace

std::filesystem::path UserClusterFolder() { return UserCacheFolder() / "clusters"; }

std::string ClusterKey(const v1::Model& model, const ClusterOptions& options) {
  return HashAsset(fmt::format("{} {} {} {} {} {} {} {} {} {} {}", kClusterRevision,
                               sizeof(ClusterHeader), model.asset(), model.baked(), options.error,
                               options.max_cards, options.atlas, options.segments, options.refine,
                               options.fit, static_cast<int>(options.mode)));
}

std::optional<Cluster> FindCluster(const std::filesystem::path& folder, const std::string& key) {
  if (folder.empty()) return std::nullopt;
  const absl::StatusOr<std::string> file = ReadFile(folder / key, kMaxAssetBytes);
  if (!file.ok() || file->size() < kHashDigits + sizeof(ClusterHeader)) return std::nullopt;
  std::string_view rest = std::string_view(*file).substr(kHashDigits);
  if (!file->starts_with(HashAsset(rest))) return std::nullopt;
  ClusterHeader header;
  std::memcpy(&header, rest.data(), sizeof(header));
  rest.remove_prefix(sizeof(header));
  if (header.model_bytes > rest.size()) return std::nullopt;

  absl::StatusOr<v1::ModelAsset> model = DecodeModel(rest.substr(0, header.model_bytes));
  if (!model.ok()) return std::nullopt;
  Cluster cluster{.model = *std::move(model), .figures = header.figures};
  if (const std::string_view bytes = rest.substr(header.model_bytes); !bytes.empty()) {
    absl::StatusOr<v1::BakeAsset> bake = DecodeBake(bytes, cluster.model);
    if (!bake.ok()) return std::nullopt;
    cluster.bake = *std::move(bake);
  }
  std::error_code ignored;
  std::filesystem::last_write_time(folder / key, std::filesystem::file_time_type::clock::now(),
                                   ignored);
  return cluster;
}

void KeepCluster(const std::filesystem::path& folder, const std::string& key,
                 const Cluster& cluster) {
  if (folder.empty()) return;
  const std::string model = EncodeModel(cluster.model).bytes;
  const ClusterHeader header{cluster.figures, model.size()};
  std::string bytes(sizeof(header), '\0');
  std::memcpy(bytes.data(), &header, sizeof(header));
  bytes += model;
  if (cluster.bake.ByteSizeLong() > 0) bytes += EncodeBake(cluster.bake).bytes;
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  WriteFileAtomically(folder / key, HashAsset(bytes) + bytes).IgnoreError();
  TrimFolder(folder, kClusterBudgetBytes);
}

}  // namespace squall::render
