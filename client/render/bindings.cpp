#include "client/render/bindings.h"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "shaders/render/layouts.h"

namespace squall::render {
namespace {

constexpr auto kSampledImage = vk::DescriptorType::eCombinedImageSampler;

// Indexed by the bindings of layouts.h.
constexpr std::array kFrameSetTypes = {
    vk::DescriptorType::eUniformBuffer,  // Frame.
    vk::DescriptorType::eStorageBuffer,  // Instances.
    kSampledImage,                       // Depth.
    kSampledImage,                       // Albedo.
    kSampledImage,                       // Normal.
    kSampledImage,                       // Shadow.
    kSampledImage,                       // Lit.
    kSampledImage,                       // Slices.
    vk::DescriptorType::eStorageBuffer,  // Extras.
    kSampledImage,                       // Trample.
    vk::DescriptorType::eStorageBuffer,  // Blades.
};
constexpr std::array kMaterialSetTypes = {kSampledImage, kSampledImage};

vk::raii::DescriptorSetLayout NewSetLayout(const gpu::Device& device,
                                           std::span<const vk::DescriptorType> types) {
  std::vector<vk::DescriptorSetLayoutBinding> bindings;
  bindings.reserve(types.size());
  for (uint32_t i = 0; i < types.size(); ++i) bindings.push_back({i, types[i], 1, kDrawStages});
  return device.logical().createDescriptorSetLayout(
      vk::DescriptorSetLayoutCreateInfo().setBindings(bindings));
}

vk::raii::PipelineLayout NewPipelineLayout(const gpu::Device& device,
                                           const std::array<vk::DescriptorSetLayout, 2>& sets) {
  const vk::PushConstantRange constants{kDrawStages, 0, sizeof(DrawData)};
  return device.logical().createPipelineLayout(
      vk::PipelineLayoutCreateInfo().setSetLayouts(sets).setPushConstantRanges(constants));
}

vk::raii::DescriptorPool NewPool(const gpu::Device& device,
                                 std::span<const vk::DescriptorType> types, uint32_t sets) {
  std::vector<vk::DescriptorPoolSize> sizes;
  sizes.reserve(types.size());
  for (const vk::DescriptorType type : types) sizes.push_back({type, sets});
  return device.logical().createDescriptorPool(
      vk::DescriptorPoolCreateInfo{.maxSets = sets}.setPoolSizes(sizes));
}

vk::raii::Sampler NewClampedSampler(const gpu::Device& device, vk::Filter filter, bool compare) {
  constexpr auto kClamp = vk::SamplerAddressMode::eClampToEdge;
  return device.logical().createSampler({.magFilter = filter,
                                         .minFilter = filter,
                                         .addressModeU = kClamp,
                                         .addressModeV = kClamp,
                                         .addressModeW = kClamp,
                                         .compareEnable = compare,
                                         .compareOp = vk::CompareOp::eLessOrEqual});
}

vk::SamplerAddressMode AddressModeOf(v1::ModelTexture::Wrap wrap) {
  if (wrap == v1::ModelTexture::CLAMP) return vk::SamplerAddressMode::eClampToEdge;
  return wrap == v1::ModelTexture::MIRROR ? vk::SamplerAddressMode::eMirroredRepeat
                                          : vk::SamplerAddressMode::eRepeat;
}

// Blending between levels and anisotropy are free on a GPU, and cost a software driver dearly.
// There a bias toward sharper levels makes up for some of the loss.
vk::raii::Sampler NewMaterialSampler(const gpu::Device& device, const v1::ModelTexture& texture,
                                     bool filtered) {
  const gpu::DeviceInfo& info = device.info();
  const bool smooth = filtered && !texture.nearest();
  return device.logical().createSampler(
      {.magFilter = smooth ? vk::Filter::eLinear : vk::Filter::eNearest,
       .minFilter = filtered ? vk::Filter::eLinear : vk::Filter::eNearest,
       .mipmapMode =
           info.software ? vk::SamplerMipmapMode::eNearest : vk::SamplerMipmapMode::eLinear,
       .addressModeU = AddressModeOf(texture.wrap_u()),
       .addressModeV = AddressModeOf(texture.wrap_v()),
       .mipLodBias = info.software ? -0.5F : 0,
       .anisotropyEnable = info.anisotropy && !info.software && smooth,
       .maxAnisotropy = std::min(8.0F, info.limits.maxSamplerAnisotropy),
       .maxLod = VK_LOD_CLAMP_NONE});
}

void WriteImage(const gpu::Device& device, vk::DescriptorSet set, uint32_t binding,
                const vk::DescriptorImageInfo& image) {
  const vk::WriteDescriptorSet write{.dstSet = set,
                                     .dstBinding = binding,
                                     .descriptorCount = 1,
                                     .descriptorType = kSampledImage,
                                     .pImageInfo = &image};
  device.logical().updateDescriptorSets(write, {});
}

}  // namespace

Bindings::Bindings(const gpu::Device& device)
    : device_(device),
      frame_layout_(NewSetLayout(device, kFrameSetTypes)),
      material_layout_(NewSetLayout(device, kMaterialSetTypes)),
      layout_(NewPipelineLayout(device, {*frame_layout_, *material_layout_})),
      nearest_(NewClampedSampler(device, vk::Filter::eNearest, false)),
      linear_(NewClampedSampler(device, vk::Filter::eLinear, false)),
      comparing_(NewClampedSampler(device, vk::Filter::eLinear, true)) {}

vk::raii::DescriptorPool Bindings::NewFramePool() const {
  return NewPool(device_, kFrameSetTypes, 1);
}

vk::raii::DescriptorPool Bindings::NewMaterialPool(uint32_t materials) const {
  return NewPool(device_, kMaterialSetTypes, materials);
}

vk::DescriptorSet Bindings::NewFrameSet(vk::DescriptorPool pool) const {
  return NewSet(pool, *frame_layout_);
}

vk::DescriptorSet Bindings::NewMaterialSet(vk::DescriptorPool pool, vk::ImageView image,
                                           const v1::ModelTexture& texture) {
  const vk::DescriptorSet set = NewSet(pool, *material_layout_);
  constexpr auto kLayout = vk::ImageLayout::eShaderReadOnlyOptimal;
  WriteImage(device_, set, kColorBinding, {SamplerFor(texture, true), image, kLayout});
  WriteImage(device_, set, kUnfilteredColorBinding, {SamplerFor(texture, false), image, kLayout});
  return set;
}

void Bindings::Bind(vk::DescriptorSet set, int binding,
                    const vk::DescriptorBufferInfo& buffer) const {
  const vk::WriteDescriptorSet write{.dstSet = set,
                                     .dstBinding = static_cast<uint32_t>(binding),
                                     .descriptorCount = 1,
                                     .descriptorType = kFrameSetTypes[binding],
                                     .pBufferInfo = &buffer};
  device_.logical().updateDescriptorSets(write, {});
}

void Bindings::Bind(vk::DescriptorSet set, int binding, vk::ImageView image) const {
  WriteImage(device_, set, binding, Sampled(binding, image));
}

vk::DescriptorImageInfo Bindings::Sampled(int binding, vk::ImageView image) const {
  vk::DescriptorImageInfo info{*nearest_, image, vk::ImageLayout::eShaderReadOnlyOptimal};
  if (binding == kLitBinding || binding == kSlicesBinding || binding == kTrampleBinding)
    info.sampler = *linear_;
  if (binding == kShadowBinding) info.sampler = *comparing_;
  if (binding == kShadowBinding || binding == kDepthBinding) {
    info.imageLayout = vk::ImageLayout::eDepthStencilReadOnlyOptimal;
  }
  return info;
}

vk::DescriptorSet Bindings::NewSet(vk::DescriptorPool pool, vk::DescriptorSetLayout layout) const {
  auto sets = device_.logical().allocateDescriptorSets(
      {.descriptorPool = pool, .descriptorSetCount = 1, .pSetLayouts = &layout});
  return sets.front().release();
}

vk::Sampler Bindings::SamplerFor(const v1::ModelTexture& texture, bool filtered) {
  const SamplerKey key(texture.wrap_u(), texture.wrap_v(), texture.nearest(), filtered);
  if (!material_samplers_.contains(key)) {
    material_samplers_.emplace(key, NewMaterialSampler(device_, texture, filtered));
  }
  return *material_samplers_.at(key);
}

}  // namespace squall::render
