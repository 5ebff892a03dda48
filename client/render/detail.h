// Whether an instance is drawn as its model, as the model's card cluster, or as some of each.
#pragma once

#include <absl/container/inlined_vector.h>

#include <memory>

#include "client/render/cluster_cache.h"
#include "client/render/quality.h"
#include "client/render/view_frustum.h"

namespace squall::render {

// Which views something is drawn in.
struct Role {
  bool seen = true;
  bool casts = true;
  // Not so for an instance's second form, or it would be counted twice.
  bool counted = true;
  bool is_cluster = false;

  int bits() const { return (seen ? 1 : 0) + (casts ? 2 : 0) + (counted ? 4 : 0); }
};

struct Form {
  const std::shared_ptr<const GpuModel>* model = nullptr;
  Role role;
  // For InstanceData::fade. 0 draws all of it.
  float fade = 0;
};

struct Detail {
  absl::InlinedVector<Form, 3> forms;
  // How far they may reach beyond the model's own bounds, in metres.
  float overhang = 0;
};

// `bounds` is relative to the camera. It depends on no clock, so a paused picture holds still.
Detail ChooseDetail(const FrameBody& body, const BentBody& bent, const Sphere& bounds,
                    const SceneModel& model, const ClusterCache& clusters, const v1::Scene& scene,
                    const Quality& quality);

}  // namespace squall::render
