// All that one frame needs until the device has drawn it.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "client/render/bindings.h"
#include "client/render/crumble/planner.h"
#include "client/render/draw_list.h"
#include "client/render/grass_blades.h"
#include "client/render/line_list.h"
#include "client/render/particle_quads.h"
#include "client/render/renderer.h"
#include "client/render/slice_atlas.h"
#include "client/render/targets.h"
#include "client/render/trample_map.h"
#include "common/gpu/buffer.h"
#include "common/gpu/timestamps.h"

namespace squall::render {

inline constexpr uint32_t kQuadsInDraw = 1 << 13;

// What to draw, worked out on the CPU.
struct FramePlan {
  View view;
  Quality quality;
  bool software = false;
  std::shared_ptr<const SceneTargets> targets;
  ParticleQuads quads;
  DrawList draws;
  std::vector<Line> lines;
  SliceAtlas slices;
  TrampleMap trample;
  GrassPlan grass;
  CrumblePlan crumbling;
};

// A device-local buffer that is filled anew for each frame, through its own staging buffer.
class StreamBuffer {
 public:
  explicit StreamBuffer(vk::BufferUsageFlags usage) : usage_(usage) {}

  // Grows as needed, and records the copy. Adds no barrier. Throws.
  void Fill(const gpu::Device& device, const vk::raii::CommandBuffer& commands,
            std::span<const std::byte> bytes);

  const gpu::Buffer& buffer() const { return buffer_; }

 private:
  vk::BufferUsageFlags usage_;
  gpu::Buffer staging_;
  gpu::Buffer buffer_;
};

// The same for an image that any shader may read.
class StreamImage {
 public:
  // Records the copy, with its barriers. Throws.
  void Fill(const gpu::Device& device, const vk::raii::CommandBuffer& commands, vk::Extent2D size,
            vk::Format format, std::span<const std::byte> texels);

  vk::ImageView view() const { return image_.view(); }

 private:
  gpu::Buffer staging_;
  gpu::Image image_;
};

// Reused in turn. Its plan keeps models and targets alive while the device may still read them.
// Every member throws.
class FrameResources {
 public:
  FrameResources(const gpu::Device& device, const Bindings& bindings,
                 const GrassKernels& grass_kernels);

  // Takes a new plan, and records the copies that put it on the device. The work of the last plan
  // must have finished.
  void Load(const vk::raii::CommandBuffer& commands, FramePlan plan);

  const FramePlan& plan() const { return plan_; }
  vk::DescriptorSet set() const { return set_; }
  vk::DescriptorBufferInfo frame_data() const { return frame_data_.buffer().whole(); }
  vk::Buffer visible() const { return visible_.buffer().handle(); }
  vk::Buffer lines() const { return lines_.buffer().handle(); }
  vk::Buffer slice_quads() const { return slice_quads_.buffer().handle(); }
  vk::Buffer soft_quads() const { return soft_quads_.buffer().handle(); }
  vk::Buffer leaves() const { return leaves_.buffer().handle(); }
  // For kQuadsInDraw quads, in 16 bits.
  vk::Buffer quad_indices() const { return quad_indices_.buffer().handle(); }
  const BladeLists& grass() const { return grass_; }
  gpu::Timestamps& timestamps() { return timestamps_; }

 private:
  void LoadGrass(const vk::raii::CommandBuffer& commands);
  void BindAll() const;

  const gpu::Device& device_;
  const Bindings& bindings_;
  vk::raii::DescriptorPool pool_;
  vk::DescriptorSet set_;
  gpu::Timestamps timestamps_;
  FramePlan plan_;
  StreamBuffer frame_data_{vk::BufferUsageFlagBits::eUniformBuffer};
  StreamBuffer instances_{vk::BufferUsageFlagBits::eStorageBuffer};
  StreamBuffer extras_{vk::BufferUsageFlagBits::eStorageBuffer};
  StreamBuffer visible_{vk::BufferUsageFlagBits::eVertexBuffer};
  StreamBuffer lines_{vk::BufferUsageFlagBits::eVertexBuffer};
  StreamBuffer slice_quads_{vk::BufferUsageFlagBits::eVertexBuffer};
  StreamBuffer soft_quads_{vk::BufferUsageFlagBits::eVertexBuffer};
  StreamBuffer leaves_{vk::BufferUsageFlagBits::eVertexBuffer};
  StreamBuffer quad_indices_{vk::BufferUsageFlagBits::eIndexBuffer};
  StreamBuffer grass_view_{vk::BufferUsageFlagBits::eUniformBuffer};
  StreamBuffer grass_jobs_{vk::BufferUsageFlagBits::eStorageBuffer};
  StreamBuffer grass_nodes_{vk::BufferUsageFlagBits::eStorageBuffer};
  StreamImage slice_cells_;
  StreamImage trample_;
  BladeLists grass_;
};

}  // namespace squall::render
