// What disintegration keeps on the device. Every member throws.
#pragma once

#include <map>
#include <memory>

#include "client/render/crumble/census.h"
#include "client/render/frame_resources.h"
#include "client/render/pipelines.h"

namespace squall::render {

// The images of the two passes that follow lighting.
struct CrumbleTargets {
  CrumbleTargets(const gpu::Device& device, const RenderPasses& passes,
                 std::shared_ptr<const SceneTargets> of);

  std::shared_ptr<const SceneTargets> scene;
  gpu::Image marks;
  gpu::Image depth;  // Of one whole model at a time.
  gpu::Image splats;
  Target for_marks;
  Target for_motes;
};

class Crumbler {
 public:
  Crumbler(const gpu::Device& device, const Bindings& bindings, const RenderPasses& passes);

  // Puts the frame's CrumblePlan on the device, and records the compute passes. They read the last
  // frame's G-buffer, so this comes before anything is drawn. The plan must have crumbles.
  void Begin(const vk::raii::CommandBuffer& commands, const FrameResources& frame);

  // These are of the frame last begun. The pipelines have a third set, and are otherwise laid out
  // as the others.
  Pipelines& pipelines() { return pipelines_; }
  vk::DescriptorSet SetFor(int slot) const { return current_->draw_sets.at(slot); }
  const CrumbleTargets& targets() const { return *current_->targets; }
  // Draws its motes into the splats, once the scene has its depth. Returns a set 2 that holds them.
  vk::DescriptorSet Splat(const vk::raii::CommandBuffer& commands, const FrameResources& frame);

  // Waits for the device. `plan` is the last one begun.
  absl::StatusOr<MoteCensus> Count(const CrumblePlan& plan, const CrumblePlanner& planner) const;

 private:
  struct Texture {
    std::shared_ptr<const v1::ModelAsset> source;  // Keeps its address, the key, from reuse.
    gpu::Image image;
  };
  // What one frame needs until the device has drawn it.
  struct InFlight {
    vk::raii::DescriptorPool pool = nullptr;
    std::map<int, vk::DescriptorSet> draw_sets;
    StreamBuffer step{vk::BufferUsageFlagBits::eUniformBuffer};
    StreamBuffer crumbles{vk::BufferUsageFlagBits::eUniformBuffer};
    gpu::Buffer wind_staging;
    gpu::Image winds;
    StreamBuffer gathered{vk::BufferUsageFlagBits::eStorageBuffer};
    std::shared_ptr<const CrumbleTargets> targets;
    std::shared_ptr<const CrumbleTargets> last_targets;
    std::vector<std::shared_ptr<const Texture>> textures;
  };

  vk::DescriptorSet NewSet(vk::DescriptorSetLayout layout) const;
  std::shared_ptr<const Texture> TextureOf(const std::shared_ptr<const v1::ModelAsset>& source);
  void MakeDrawSets(const FramePlan& plan);
  void LoadWinds(const vk::raii::CommandBuffer& commands, std::span<const glm::vec4> winds);
  void BindComputeSet(const vk::raii::CommandBuffer& commands) const;
  void RecordStep(const vk::raii::CommandBuffer& commands, const CrumblePlan& plan);
  void BindKernel(const vk::raii::CommandBuffer& commands, const std::string& name,
                  vk::PipelineLayout layout = {});
  void BindSplatSet(const vk::raii::CommandBuffer& commands, const FrameResources& frame,
                    const vk::DescriptorBufferInfo& motes) const;

  const gpu::Device& device_;
  const RenderPasses& passes_;
  vk::raii::DescriptorSetLayout draw_set_layout_;
  vk::raii::DescriptorSetLayout compute_set_layout_;
  vk::raii::DescriptorSetLayout splat_set_layout_;
  vk::raii::PipelineLayout draw_layout_;
  vk::raii::PipelineLayout compute_layout_;
  vk::raii::PipelineLayout splat_layout_;
  vk::raii::Sampler nearest_;
  vk::raii::Sampler repeating_;
  vk::raii::Sampler comparing_;
  Pipelines pipelines_;
  std::map<std::string, vk::raii::Pipeline> kernels_;
  std::map<const v1::ModelAsset*, std::shared_ptr<const Texture>> textures_;
  gpu::Buffer motes_;
  gpu::Buffer work_;
  std::shared_ptr<const CrumbleTargets> targets_;
  std::map<const FrameResources*, InFlight> frames_;
  InFlight* current_ = nullptr;
};

}  // namespace squall::render
