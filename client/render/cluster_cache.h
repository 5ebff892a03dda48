#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/render/cluster_job.h"
#include "client/render/cluster_report.h"
#include "client/render/model_cache.h"

namespace squall::render {

// A cluster on the device.
struct GpuCluster {
  std::shared_ptr<const GpuModel> gpu;
  ClusterFigures figures;
  std::string key;
  bool draft = false;
};

// Keeps the device in step with the card clusters that the scene asks for. They are made one at a
// time. While a model's settings change, it keeps the cluster that it has, and then gets drafts.
class ClusterCache {
 public:
  ClusterCache(const gpu::Device& device, Bindings& bindings, std::filesystem::path folder)
      : device_(device), bindings_(bindings), folder_(std::move(folder)) {}

  // With `wait`, every cluster is finished when it returns. Only the device's failure is an error.
  absl::Status Update(const v1::Scene& scene, const ModelCache& models, bool wait);

  // Null if the model asks for none, or has none yet. Valid until the next update.
  const GpuCluster* Find(const std::string& model) const;

  std::vector<ClusterReport> Reports() const;

 private:
  struct Entry {
    std::string assets;
    ClusterOrder order;
    std::optional<GpuCluster> shown;
    // Why `order` cannot be met.
    absl::Status failure;

    bool is_outdated() const { return shown && shown->key != order.key; }
    bool is_settled() const { return !failure.ok() || (shown && !shown->draft && !is_outdated()); }
  };

  void TakeOrders(const v1::Scene& scene, const ModelCache& models);
  void ShareFinished();
  void CancelIfUnwanted(bool wait);
  void StartNext(bool wait);
  absl::Status Collect();

  const gpu::Device& device_;
  Bindings& bindings_;
  std::filesystem::path folder_;
  std::map<std::string, Entry> entries_;
  std::optional<ClusterJob> job_;
  std::string job_model_;
};

}  // namespace squall::render
