// Makes one card cluster on a thread of its own, up to the point where the device is needed.
#pragma once

#include <atomic>
#include <filesystem>
#include <future>
#include <memory>
#include <string>

#include "client/render/gpu_model.h"
#include "pipeline/cards/cluster.h"

namespace squall::render {

struct ClusterOrder {
  std::shared_ptr<const Rig> source;
  ClusterOptions options;
  // See ClusterKey.
  std::string key;
  // A quick, rough one will do, unless the finished one is on disk.
  bool draft = false;
};

struct MadeCluster {
  std::shared_ptr<const Rig> rig;
  MeshData mesh;
  TextureLevels atlas;
  ClusterFigures figures;
  bool draft = false;
};

class ClusterJob {
 public:
  // Finished clusters are looked for and kept in `folder`, unless it is empty.
  ClusterJob(ClusterOrder order, std::filesystem::path folder);
  ClusterJob(const ClusterJob&) = delete;
  ClusterJob& operator=(const ClusterJob&) = delete;
  // Cancels it, and waits for the thread.
  ~ClusterJob() { Cancel(); }

  const ClusterOrder& order() const { return order_; }
  // From 0 to 1.
  double progress() const { return progress_; }
  bool HasEnded() const;
  void Cancel() { cancelled_ = true; }
  // Waits for it. Call it once.
  absl::StatusOr<MadeCluster> Take() { return result_.get(); }

 private:
  absl::StatusOr<Cluster> Make(bool draft);
  absl::StatusOr<MadeCluster> Run();

  const ClusterOrder order_;
  const std::filesystem::path folder_;
  std::atomic<double> progress_ = 0;
  std::atomic<bool> cancelled_ = false;
  std::future<absl::StatusOr<MadeCluster>> result_;  // Last, since its thread uses the rest.
};

}  // namespace squall::render
