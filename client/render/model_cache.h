#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "client/render/bindings.h"
#include "client/render/gpu_model.h"
#include "client/render/snapshot.h"
#include "common/base/status.h"
#include "common/scene/transform.h"
#include "squall/v1/scene.pb.h"

namespace squall::render {

// One of the scene's models, ready to draw.
struct SceneModel {
  std::shared_ptr<const GpuModel> gpu;
  RiggedModel rigged;
};

// Keeps the device in step with the scene's models. Those with the same assets share one copy.
class ModelCache {
 public:
  ModelCache(const gpu::Device& device, Bindings& bindings)
      : device_(device), bindings_(bindings) {}

  // Uploads what has arrived, and lets go of what the scene has dropped. Only the device's failure
  // is an error: a damaged asset is left out and listed among the problems.
  absl::Status Update(const Snapshot& snapshot);

  // Null if it cannot be drawn. Valid until the next update.
  const SceneModel* Find(const std::string& name) const;

  const std::vector<std::string>& problems() const { return problems_; }

 private:
  struct Upload {
    RiggedModel rigged;
    absl::StatusOr<std::shared_ptr<const GpuModel>> gpu;
  };
  struct Named {
    std::string hash;
    std::optional<double> height;
    SceneModel model;
  };

  Upload Load(const Snapshot& snapshot, const v1::Model& model);
  Named Scaled(const std::string& name, const v1::Model& model, const Upload& upload) const;

  const gpu::Device& device_;
  Bindings& bindings_;
  std::map<std::string, Upload> by_hash_;
  std::map<std::string, Named> by_name_;
  std::vector<std::string> problems_;
};

}  // namespace squall::render
