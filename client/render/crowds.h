// Particles that are drawn as models.
#pragma once

#include <map>

#include "client/render/camera.h"
#include "client/render/model_cache.h"

namespace squall::render {

// A model's joint matrices at each frame of its clips, which all its particles share. After
// Rockenbeck's talk on the wind of Ghost of Tsushima. A frame is baked when it is first wanted.
class PoseTable {
 public:
  static constexpr double kFramesPerSecond = 60;

  explicit PoseTable(RiggedModel model) : model_(std::move(model)) {}

  // The clip is one of the model's, and repeats. The result is good as long as the table is.
  const std::vector<glm::mat4>& At(const v1::ModelClip& clip, double seconds);

 private:
  RiggedModel model_;
  std::map<std::pair<const v1::ModelClip*, int64_t>, std::vector<glm::mat4>> poses_;
};

struct CrowdMember {
  const SceneModel* model = nullptr;
  Transform placement;  // From the model's own units.
  glm::vec3 tint{1};
  const std::vector<glm::mat4>* joints = nullptr;  // Null at rest.
};

class Crowds {
 public:
  Crowds(const gpu::Device& device, Bindings& bindings) : device_(device), bindings_(bindings) {}

  absl::Status Update(const Snapshot& snapshot, const ModelCache& models);

  // Good until the next update.
  const std::vector<CrowdMember>& members() const { return members_; }

 private:
  absl::StatusOr<const SceneModel*> Builtin(const std::string& name);
  void Add(const v1::Particles& lists, const v1::Emitter& settings, const SceneModel& model,
           PoseTable& table);

  const gpu::Device& device_;
  Bindings& bindings_;
  std::map<std::string, SceneModel> builtins_;
  std::map<const Rig*, PoseTable> tables_;
  std::vector<CrowdMember> members_;
};

}  // namespace squall::render
