#include "client/render/cluster_job.h"

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "client/render/cluster_files.h"
#include "client/render/cluster_mesh.h"

namespace squall::render {

ClusterJob::ClusterJob(ClusterOrder order, std::filesystem::path folder)
    : order_(std::move(order)),
      folder_(std::move(folder)),
      result_(std::async(std::launch::async, [this] { return Run(); })) {}

bool ClusterJob::HasEnded() const {
  return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

absl::StatusOr<Cluster> ClusterJob::Make(bool draft) {
  constexpr int kDraftAtlasSide = 256;
  ClusterOptions options = order_.options;
  if (draft) {
    options.fit = false;
    options.atlas = std::min(options.atlas, kDraftAtlasSide);
  }
  options.progress = [this](std::string_view, double done) {
    progress_ = done;
    return !cancelled_;
  };
  return MakeCluster(order_.source->model(), order_.source->bake(), options);
}

absl::StatusOr<MadeCluster> ClusterJob::Run() {
  MadeCluster made;
  std::optional<Cluster> cluster = FindCluster(folder_, order_.key);
  if (!cluster && order_.draft) {
    // Only the finished one's failure counts: this may be for want of room in the small atlas.
    absl::StatusOr<Cluster> draft = Make(/*draft=*/true);
    made.draft = draft.ok();
    if (draft.ok()) cluster = *std::move(draft);
  }
  if (!cluster) {
    ASSIGN_OR_RETURN(cluster, Make(/*draft=*/false));
    KeepCluster(folder_, order_.key, *cluster);
  }
  made.figures = cluster->figures;
  made.rig = std::make_shared<const Rig>(
      std::make_shared<const v1::ModelAsset>(std::move(cluster->model)), std::move(cluster->bake));
  made.mesh = BuildClusterMesh({made.rig}, {order_.source});
  const v1::ModelAsset& model = made.rig->model();
  ASSIGN_OR_RETURN(made.atlas, PrepareTexture(model, model.materials(0)));
  return made;
}

}  // namespace squall::render
