// The passes, in the order in which they run, and what they share. All of them throw.
#pragma once

#include <absl/functional/function_ref.h>

#include "client/render/frame_resources.h"
#include "client/render/pipelines.h"
#include "client/render/targets.h"
#include "common/gpu/vulkan.h"

namespace squall::render {

class Crumbler;

struct PassContext {
  const vk::raii::CommandBuffer& commands;
  Pipelines& pipelines;
  const FrameResources& frame;
  Crumbler* crumbler = nullptr;  // Set if the plan has crumbles.

  const FramePlan& plan() const { return frame.plan(); }
  const SceneTargets& targets() const { return *plan().targets; }
  // From below it would hide everything.
  bool sees_ground() const {
    return plan().view.options.ground && plan().view.camera.position.y > 0;
  }

  void BindFrame() const;
  // Starts the target's render pass over all of it. `depth` is what a cleared depth becomes.
  void Begin(const Target& target, float depth = 0) const;
  void DrawInto(const vk::Rect2D& area) const;

  void DrawTriangle(const PipelineSpec& spec) const;
  // One strip of four vertices for each record in `records`.
  void DrawStrips(const PipelineSpec& spec, vk::Buffer records, size_t count) const;
  // The batches of one of the draw list's views. `choose` picks each part's pipeline; the geometry
  // and the winding are filled in here.
  void DrawMeshes(int view, absl::FunctionRef<PipelineSpec(const GpuPart&)> choose) const;
};

// Each is a render pass of its own.
void RecordShadowPass(const PassContext& context);
void RecordDepthPass(const PassContext& context);
void RecordGBufferPass(const PassContext& context);
void RecordGrassPass(const PassContext& context);
void RecordLightingPass(const PassContext& context);
void RecordMarkPass(const PassContext& context);
void RecordMotePass(const PassContext& context);

// What DrawMeshes does with a batch that crumbles.
void DrawCrumblingBatch(const PassContext& context, int view, const Batch& batch,
                        absl::FunctionRef<PipelineSpec(const GpuPart&)> choose);

// These two come before the grass's pass, outside any.
void RecordGrassPlacing(const PassContext& context, GrassKernels& kernels);
void RecordGrassShaping(const PassContext& context, GrassKernels& kernels);

// These draw inside the shadow or G-buffer pass, and the lighting pass.
void DrawLeaves(const PassContext& context, int view);
void DrawSoftParticles(const PassContext& context);

// These draw inside the pass of the window or the picture.
void RecordResolvePass(const PassContext& context, vk::RenderPass pass);
void RecordSlicePass(const PassContext& context, vk::RenderPass pass);
void RecordLinePass(const PassContext& context, vk::RenderPass pass);

}  // namespace squall::render
