// The device's side of the grass: the compute pipelines, and each frame's lists of blades.
#pragma once

#include <map>

#include "client/render/grass_plan.h"
#include "common/gpu/buffer.h"
#include "common/gpu/device.h"

namespace squall::render {

// Every member throws.
class GrassKernels {
 public:
  explicit GrassKernels(const gpu::Device& device);

  // By a shader's name.
  vk::Pipeline Get(std::string_view name);
  vk::PipelineLayout layout() const { return *layout_; }
  vk::DescriptorSetLayout set_layout() const { return *set_layout_; }

 private:
  const gpu::Device& device_;
  vk::raii::DescriptorSetLayout set_layout_;
  vk::raii::PipelineLayout layout_;
  std::map<std::string_view, vk::raii::Pipeline> built_;
};

// Each frame in flight has its own, so one frame's blades are made while the last one's are drawn.
// Every member throws.
class BladeLists {
 public:
  struct Inputs {
    vk::DescriptorBufferInfo view;
    vk::DescriptorBufferInfo jobs;
    vk::DescriptorBufferInfo nodes;
    vk::DescriptorImageInfo depth;
    vk::DescriptorImageInfo trample;
  };

  BladeLists(const gpu::Device& device, const GrassKernels& kernels);

  // Makes room for the plan's blades, and records the clearing of the counts. Adds no barrier.
  void Load(const vk::raii::CommandBuffer& commands, const GrassPlan& plan, const Inputs& inputs);
  void RecordReadBack(const vk::raii::CommandBuffer& commands) const;
  // Of the last plan, once its work has finished.
  RenderStats::Grass Counts(const GrassPlan& plan) const;

  vk::DescriptorSet set() const { return set_; }
  vk::Buffer work() const { return work_.handle(); }
  const gpu::Buffer& blades() const { return blades_; }
  // Those of all the near blades, and then of all the far ones.
  vk::Buffer indices() const { return indices_.handle(); }

 private:
  void MakeRoom(const vk::raii::CommandBuffer& commands, size_t room, size_t near_room);

  const gpu::Device& device_;
  vk::raii::DescriptorPool pool_;
  vk::DescriptorSet set_;
  size_t room_ = 0;
  gpu::Buffer work_;
  gpu::Buffer blades_;
  gpu::Buffer indices_;
  gpu::Buffer index_staging_;
  gpu::Buffer counts_;
};

}  // namespace squall::render
