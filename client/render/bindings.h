#pragma once

#include <map>
#include <tuple>

#include "common/gpu/device.h"
#include "common/gpu/vulkan.h"
#include "squall/v1/asset.pb.h"

namespace squall::render {

inline constexpr vk::ShaderStageFlags kDrawStages =
    vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment;

// The one pipeline layout that all passes share (shaders/render/layouts.h), and the samplers.
// Every member throws.
class Bindings {
 public:
  explicit Bindings(const gpu::Device& device);

  vk::PipelineLayout layout() const { return *layout_; }
  vk::DescriptorSetLayout frame_layout() const { return *frame_layout_; }
  vk::DescriptorSetLayout material_layout() const { return *material_layout_; }

  // Each pool holds its sets until it is destroyed.
  vk::raii::DescriptorPool NewFramePool() const;
  vk::raii::DescriptorPool NewMaterialPool(uint32_t materials) const;
  vk::DescriptorSet NewFrameSet(vk::DescriptorPool pool) const;
  vk::DescriptorSet NewMaterialSet(vk::DescriptorPool pool, vk::ImageView image,
                                   const v1::ModelTexture& texture);

  // Fill one binding of a frame's set, which no unfinished work may be using.
  void Bind(vk::DescriptorSet set, int binding, const vk::DescriptorBufferInfo& buffer) const;
  void Bind(vk::DescriptorSet set, int binding, vk::ImageView image) const;
  // The image with the sampler and the layout that it has at that binding.
  vk::DescriptorImageInfo Sampled(int binding, vk::ImageView image) const;

 private:
  using SamplerKey = std::tuple<int, int, bool, bool>;

  vk::DescriptorSet NewSet(vk::DescriptorPool pool, vk::DescriptorSetLayout layout) const;
  vk::Sampler SamplerFor(const v1::ModelTexture& texture, bool filtered);

  const gpu::Device& device_;
  vk::raii::DescriptorSetLayout frame_layout_;
  vk::raii::DescriptorSetLayout material_layout_;
  vk::raii::PipelineLayout layout_;
  vk::raii::Sampler nearest_;
  vk::raii::Sampler linear_;
  vk::raii::Sampler comparing_;
  std::map<SamplerKey, vk::raii::Sampler> material_samplers_;
};

}  // namespace squall::render
