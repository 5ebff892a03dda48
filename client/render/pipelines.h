#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <map>
#include <string_view>

#include "common/gpu/device.h"
#include "common/gpu/vulkan.h"

namespace squall::render {

enum class Geometry {
  kNone,    // The vertex shader makes its own triangle.
  kMesh,    // Binding 0: an index for each instance. 1: MeshVertex. 2: MovingVertex.
  kLines,   // A Line for each instance, and a strip of four vertices.
  kSlices,  // Likewise, with a SliceQuad.
  kQuads,   // QuadVertex.
};

struct PipelineSpec {
  VkRenderPass pass = VK_NULL_HANDLE;
  // Literals, as shaders/render/CMakeLists.txt names them. Depth alone needs no fragment shader.
  std::string_view vertex;
  std::string_view fragment;
  // Specialisation constants, for both shaders. With meshes, 0 and 2 are DrawMeshes' to set.
  std::array<int32_t, 3> constants{};
  Geometry geometry = Geometry::kNone;
  uint32_t color_count = 1;
  // Lays premultiplied colour over what is there.
  bool blend = false;
  bool keeps_alpha = false;
  bool writes_color = true;
  vk::CompareOp depth_test = vk::CompareOp::eAlways;
  bool depth_write = false;
  bool cull_back = false;
  // Front faces wind clockwise.
  bool mirrored = false;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 in the generated comparison.
  auto operator<=>(const PipelineSpec&) const = default;
};

// Of a shader, as shaders/render/CMakeLists.txt names it.
std::string_view SpirvOf(std::string_view name);

// Makes each pipeline when it is first wanted, and keeps it.
class Pipelines {
 public:
  Pipelines(const gpu::Device& device, vk::PipelineLayout layout)
      : device_(device), layout_(layout) {}

  vk::PipelineLayout layout() const { return layout_; }

  vk::Pipeline Get(const PipelineSpec& spec);  // Throws.

 private:
  vk::raii::Pipeline Build(const PipelineSpec& spec) const;

  const gpu::Device& device_;
  vk::PipelineLayout layout_;
  std::map<PipelineSpec, vk::raii::Pipeline> built_;
};

}  // namespace squall::render
