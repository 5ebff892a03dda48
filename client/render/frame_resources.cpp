#include "client/render/frame_resources.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/matrix.hpp>
#include <utility>

#include "common/gpu/barriers.h"
#include "shaders/render/layouts.h"

namespace squall::render {
namespace {

constexpr uint32_t kMostTimedPasses = 16;

constexpr gpu::Use kDrawInput{
    vk::PipelineStageFlagBits::eVertexInput | vk::PipelineStageFlagBits::eVertexShader |
        vk::PipelineStageFlagBits::eFragmentShader | vk::PipelineStageFlagBits::eComputeShader,
    vk::AccessFlagBits::eIndexRead | vk::AccessFlagBits::eVertexAttributeRead |
        vk::AccessFlagBits::eUniformRead | vk::AccessFlagBits::eShaderRead |
        vk::AccessFlagBits::eShaderWrite};
constexpr gpu::Use kAnyShaderRead{
    vk::PipelineStageFlagBits::eVertexShader | vk::PipelineStageFlagBits::eFragmentShader |
        vk::PipelineStageFlagBits::eComputeShader,
    vk::AccessFlagBits::eShaderRead, vk::ImageLayout::eShaderReadOnlyOptimal};

template <typename T>
std::span<const std::byte> BytesOf(const std::vector<T>& values) {
  return std::as_bytes(std::span(values));
}

std::vector<uint16_t> QuadIndices() {
  std::vector<uint16_t> indices;
  indices.reserve(size_t{6} * kQuadsInDraw);
  for (uint32_t first = 0; first < 4 * kQuadsInDraw; first += 4) {
    for (const int corner : {0, 1, 2, 2, 1, 3}) indices.push_back(first + corner);
  }
  return indices;
}

glm::vec4 FieldOf(const TrampleMap& map) { return {map.corner, 1 / map.metres, map.layers}; }

void DescribeCamera(const FramePlan& plan, FrameData& data) {
  const View& view = plan.view;
  const glm::dmat3 axes = AxesOf(view.camera);
  const glm::dvec2 half_view = HalfViewAtOneMetre(view.camera, view.aspect());
  const glm::dvec3 wrapped = glm::mod(view.camera.position, double{kGroundPeriodMetres});
  const vk::Extent2D shaded = plan.targets->for_lighting.size;
  data.clip_from_world[0] = ClipFromWorld(view.camera, view.aspect());
  data.ray_right = {axes[0] * half_view.x, 0};
  data.ray_down = {-axes[1] * half_view.y, 0};
  data.ray_forward = {axes[2], 0};
  data.eye = {wrapped.x, view.camera.position.y, wrapped.z, 0};
  data.picture = {view.width, view.height, 1.0 / shaded.width, 1.0 / shaded.height};
}

void DescribeShadows(const FramePlan& plan, FrameData& data) {
  const std::vector<Cascade>& cascades = plan.draws.cascades.nearest_first;
  const auto texels = static_cast<float>(plan.targets->for_shadow.size.width);
  const glm::vec2 share = cascades.empty() ? glm::vec2(1) : glm::vec2(cascades[0].size) / texels;
  data.shadow_map = {share, 1 / texels, plan.draws.cascades.reach_metres};
  for (int i = 0; i < static_cast<int>(cascades.size()); ++i) {
    const Cascade& cascade = cascades[i];
    const glm::vec3 extent = cascade.max - cascade.min;
    const glm::vec3 scale = glm::vec3(1, 1, -1) / extent;
    data.clip_from_world[1 + i] = cascade.ClipFromWorld();
    data.cascade_scale[i] = {scale, extent.x / static_cast<float>(cascade.size.x)};
    data.cascade_offset[i] = {-glm::vec3(cascade.min.x, cascade.min.y, cascade.max.z) * scale, 0};
    data.cascade_ends[i] = cascade.end_metres;
  }
}

}  // namespace

void StreamBuffer::Fill(const gpu::Device& device, const vk::raii::CommandBuffer& commands,
                        std::span<const std::byte> bytes) {
  if (!buffer_.handle() || buffer_.size() < bytes.size()) {
    const size_t size = bytes.size() + bytes.size() / 4;
    staging_ = gpu::Buffer(device, size, {}, gpu::Memory::kUpload);
    buffer_ = gpu::Buffer(device, size, usage_, gpu::Memory::kDevice);
  }
  if (bytes.empty()) return;
  std::ranges::copy(bytes, staging_.mapped().begin());
  commands.copyBuffer(staging_.handle(), buffer_.handle(), vk::BufferCopy{.size = bytes.size()});
}

void StreamImage::Fill(const gpu::Device& device, const vk::raii::CommandBuffer& commands,
                       vk::Extent2D size, vk::Format format, std::span<const std::byte> texels) {
  if (image_.spec().size != size) {
    const auto usage = vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst;
    staging_ = gpu::Buffer(device, texels.size(), {}, gpu::Memory::kUpload);
    image_ = gpu::Image(device, {.size = size, .format = format, .usage = usage});
  }
  std::ranges::copy(texels, staging_.mapped().begin());
  const vk::BufferImageCopy copy{.imageSubresource = {vk::ImageAspectFlagBits::eColor, 0, 0, 1},
                                 .imageExtent = {size.width, size.height, 1}};
  gpu::Transition(commands, image_.handle(), gpu::kNoUse, gpu::kTransferWrite);
  commands.copyBufferToImage(staging_.handle(), image_.handle(), gpu::kTransferWrite.layout, copy);
  gpu::Transition(commands, image_.handle(), gpu::kTransferWrite, kAnyShaderRead);
}

FrameResources::FrameResources(const gpu::Device& device, const Bindings& bindings,
                               const GrassKernels& grass_kernels)
    : device_(device),
      bindings_(bindings),
      pool_(bindings.NewFramePool()),
      set_(bindings.NewFrameSet(*pool_)),
      timestamps_(device, kMostTimedPasses),
      grass_(device, grass_kernels) {}

void FrameResources::Load(const vk::raii::CommandBuffer& commands, FramePlan plan) {
  plan_ = std::move(plan);
  FrameData data{};
  DescribeCamera(plan_, data);
  DescribeShadows(plan_, data);
  const TrampleMap& marks = plan_.trample;
  data.trample = FieldOf(marks);
  data.trample_ceiling.x = marks.ceiling;
  const glm::uvec4 sizes(marks.side, marks.side * marks.layers, plan_.slices.cells.width,
                         plan_.slices.cells.height);
  trample_.Fill(device_, commands, {sizes.x, sizes.y}, vk::Format::eR16G16B16A16Sfloat,
                BytesOf(marks.texels));
  slice_cells_.Fill(device_, commands, {sizes.z, sizes.w}, vk::Format::eR8G8B8A8Unorm,
                    BytesOf(plan_.slices.cells.rgba));
  if (plan_.grass.threads > 0) LoadGrass(commands);

  frame_data_.Fill(device_, commands, std::as_bytes(std::span(&data, 1)));
  instances_.Fill(device_, commands, BytesOf(plan_.draws.instances));
  extras_.Fill(device_, commands, BytesOf(plan_.draws.extras));
  visible_.Fill(device_, commands, BytesOf(plan_.draws.visible));
  lines_.Fill(device_, commands, BytesOf(plan_.lines));
  slice_quads_.Fill(device_, commands, BytesOf(plan_.slices.quads));
  soft_quads_.Fill(device_, commands, BytesOf(plan_.quads.soft));
  leaves_.Fill(device_, commands, BytesOf(plan_.quads.leaves));
  if (!quad_indices()) quad_indices_.Fill(device_, commands, BytesOf(QuadIndices()));
  gpu::Barrier(commands, gpu::kTransferWrite, kDrawInput);
  BindAll();
}

void FrameResources::LoadGrass(const vk::raii::CommandBuffer& commands) {
  GrassPlan& grass = plan_.grass;
  const vk::Extent2D shaded = plan_.targets->for_grass.size;
  const glm::ivec2 blocks =
      (glm::ivec2(shaded.width, shaded.height) + kDepthBlockPixels - 1) / kDepthBlockPixels;
  grass.view.blocks = {blocks, plan_.view.cull, 0};
  grass.view.scales.w =
      static_cast<float>(2 * HalfViewAtOneMetre(plan_.view.camera, 1).y / shaded.height);
  grass.view.trample = FieldOf(plan_.trample);
  grass_view_.Fill(device_, commands, std::as_bytes(std::span(&grass.view, 1)));
  grass_jobs_.Fill(device_, commands, BytesOf(grass.jobs));
  grass_nodes_.Fill(device_, commands, BytesOf(grass.nodes));
  grass_.Load(
      commands, grass,
      {grass_view_.buffer().whole(), grass_jobs_.buffer().whole(), grass_nodes_.buffer().whole(),
       bindings_.Sampled(kDepthBinding, plan_.targets->depth.view()),
       bindings_.Sampled(kTrampleBinding, trample_.view())});
}

void FrameResources::BindAll() const {
  const SceneTargets& targets = *plan_.targets;
  bindings_.Bind(set_, kFrameBinding, frame_data_.buffer().whole());
  bindings_.Bind(set_, kInstancesBinding, instances_.buffer().whole());
  bindings_.Bind(set_, kExtrasBinding, extras_.buffer().whole());
  bindings_.Bind(set_, kDepthBinding, targets.depth.view());
  bindings_.Bind(set_, kAlbedoBinding, targets.albedo.view());
  bindings_.Bind(set_, kNormalBinding, targets.normal.view());
  bindings_.Bind(set_, kShadowBinding, targets.shadow_map.view());
  bindings_.Bind(set_, kLitBinding, targets.lit.view());
  bindings_.Bind(set_, kSlicesBinding, slice_cells_.view());
  bindings_.Bind(set_, kTrampleBinding, trample_.view());
  bindings_.Bind(set_, kBladesBinding, grass_.blades().whole());
}

}  // namespace squall::render
