// Which instances each view draws, in batches.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "client/render/cascades.h"
#include "client/render/crowds.h"
#include "client/render/crumble/bodies.h"
#include "client/render/detail.h"
#include "client/render/gpu_model.h"
#include "client/render/model_cache.h"
#include "client/render/renderer.h"
#include "client/render/scenery.h"
#include "client/render/wardrobe.h"
#include "shaders/render/bend/instance_layout.h"

namespace squall::render {

// Instances that one draw for each part covers.
struct Batch {
  std::shared_ptr<const GpuModel> model;
  bool mirrored = false;
  int variant = 0;  // See instance_layout.h.
  // A stretch of DrawList::visible.
  uint32_t first = 0;
  uint32_t count = 0;
  Role role;
  int crumble = CrumblingBodies::kWhole;  // One that crumbles is alone in its batch.
};

struct DrawList {
  std::vector<InstanceData> instances;
  // The zones and joints that instances point into. Never empty.
  std::vector<glm::vec4> extras;
  // Indices of instances, nearest first within a batch.
  std::vector<uint32_t> visible;
  // The camera's batches, and then each cascade's, as in FrameData::clip_from_world.
  std::vector<std::vector<Batch>> views;
  Cascades cascades;
  uint64_t left_out = 0;
};

// All that has a model to draw, brought up to date with one snapshot.
struct Cast {
  const ModelCache& models;
  const ClusterCache& clusters;
  const Scenery& scenery;
  const Wardrobe& wardrobe;
  const Crowds& crowds;
  // What else casts a shadow.
  std::span<const Sphere> other_casters;
};

DrawList BuildDrawList(const Snapshot& snapshot, const Cast& cast, const View& view,
                       const Quality& quality, const CrumblingBodies& crumbling);

}  // namespace squall::render
