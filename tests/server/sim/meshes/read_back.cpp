#include "tests/server/sim/meshes/read_back.h"

#include <array>
#include <cstring>
#include <map>

#include "client/render/instance_data.h"
#include "common/assets/attributes.h"
#include "common/base/embedded.h"
#include "common/gpu/barriers.h"
#include "common/gpu/buffer.h"
#include "common/gpu/shader.h"

namespace squall {

std::span<const EmbeddedFile> ReadBackShader();

namespace {

constexpr uint32_t kBindings = 3;

struct PackedVertex {
  glm::vec4 position;
  glm::vec4 normal;
  Influence influence;
  kernel::BendVertex bend;
};

std::vector<PackedVertex> VerticesOf(const RiggedModel& rigged) {
  const v1::ModelAsset& model = rigged.rig->model();
  std::vector<PackedVertex> packed;
  for (int part = 0; part < model.parts_size(); ++part) {
    const Rig::Vertices vertices = rigged.rig->VerticesOf(part);
    const std::vector<Influence> influences = rigged.skinning != nullptr
                                                  ? rigged.skinning->InfluencesOf(part)
                                                  : std::vector<Influence>(vertices.size());
    for (size_t i = 0; i < vertices.size(); ++i) {
      packed.push_back({{Positions(model.parts(part))[i], 1},
                        {Normals(model.parts(part))[i], 0},
                        influences[i],
                        vertices[i]});
    }
  }
  return packed;
}

vk::raii::DescriptorSetLayout NewSetLayout(const gpu::Device& device) {
  std::array<vk::DescriptorSetLayoutBinding, kBindings> bindings;
  for (uint32_t i = 0; i < kBindings; ++i) {
    bindings[i] = {i, vk::DescriptorType::eStorageBuffer, 1, vk::ShaderStageFlagBits::eCompute};
  }
  return {device.logical(), vk::DescriptorSetLayoutCreateInfo{}.setBindings(bindings)};
}

}  // namespace

class ShaderReadBack::Pipeline {
 public:
  explicit Pipeline(const gpu::Device& device)
      : device_(device),
        set_layout_(NewSetLayout(device)),
        layout_(device.logical(), vk::PipelineLayoutCreateInfo{}.setSetLayouts(*set_layout_)),
        pipeline_(gpu::NewComputePipeline(device, ReadBackShader().front().bytes, *layout_)) {}

  std::vector<PackedVertex> Bend(const BentBody& body, const RiggedModel& model) const {
    std::vector<glm::vec4> extras(1);
    const struct {
      render::InstanceData instance;
      glm::ivec4 variant;
    } header{render::PackInstance(body, model, body.placement.position, extras),
             glm::ivec4(render::VariantOf(body) | render::kVariantFlutters)};
    std::vector<PackedVertex> vertices = VerticesOf(model);
    const std::array buffers = {Holding(std::as_bytes(std::span(&header, 1))),
                                Holding(std::as_bytes(std::span(extras))),
                                Holding(std::as_bytes(std::span(vertices)))};
    Dispatch(buffers, (vertices.size() + 63) / 64);
    Must(gpu::Download(device_, buffers.back(), std::as_writable_bytes(std::span(vertices))));
    return vertices;
  }

 private:
  gpu::Buffer Holding(std::span<const std::byte> bytes) const {
    gpu::Buffer buffer(device_, bytes.size(), vk::BufferUsageFlagBits::eStorageBuffer,
                       gpu::Memory::kDevice);
    Must(gpu::Upload(device_, bytes, buffer));
    return buffer;
  }

  void Dispatch(const std::array<gpu::Buffer, kBindings>& buffers, uint32_t groups) const {
    const vk::DescriptorPoolSize size{vk::DescriptorType::eStorageBuffer, kBindings};
    const vk::raii::DescriptorPool pool(
        device_.logical(),
        vk::DescriptorPoolCreateInfo{.flags = vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet,
                                     .maxSets = 1}
            .setPoolSizes(size));
    const vk::raii::DescriptorSets sets(
        device_.logical(),
        vk::DescriptorSetAllocateInfo{.descriptorPool = *pool}.setSetLayouts(*set_layout_));
    for (uint32_t i = 0; i < kBindings; ++i) {
      const vk::DescriptorBufferInfo whole = buffers[i].whole();
      device_.logical().updateDescriptorSets(
          vk::WriteDescriptorSet{.dstSet = *sets[0], .dstBinding = i, .descriptorType = size.type}
              .setBufferInfo(whole),
          {});
    }
    Must(device_.Run([&](const vk::raii::CommandBuffer& commands) {
      gpu::Barrier(commands, gpu::kTransferWrite, gpu::kComputeUse);
      commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
      commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, *sets[0], {});
      commands.dispatch(groups, 1, 1);
    }));
  }

  const gpu::Device& device_;
  vk::raii::DescriptorSetLayout set_layout_;
  vk::raii::PipelineLayout layout_;
  vk::raii::Pipeline pipeline_;
};

ShaderReadBack::ShaderReadBack()
    : device_(Must(gpu::Device::Create({}))), pipeline_(std::make_unique<Pipeline>(*device_)) {}

ShaderReadBack::~ShaderReadBack() = default;

std::vector<ReadVertex> ShaderReadBack::Read(const Lab& lab, const std::string& name) const {
  const v1::Scene& scene = lab.world().scene().effective();
  std::map<std::string, RiggedModel> models;
  for (const auto& [model, settings] : scene.models()) {
    models[model] = RigModel(Must(Rig::Load(Lab::Assets(), settings)), settings);
  }
  std::vector<ReadVertex> read;
  ForEachBody(lab.Frame(), [&](const FrameBody& body) {
    if (body.name != name) return;
    const RiggedModel& model = models.at(body.model);
    const BentBody bent =
        BendBody(body, model, scene, [&](const std::string& other) { return &models.at(other); });
    const std::vector<PackedVertex> now = pipeline_->Bend(bent, model);
    const std::vector<PackedVertex> rest = pipeline_->Bend(render::Becalmed(bent), model);
    for (size_t i = 0; i < now.size(); ++i) {
      read.push_back(
          {now[i].position, now[i].normal, rest[i].position, rest[i].normal, now[i].bend});
    }
  });
  if (read.empty()) throw std::runtime_error("the frame has no body called " + name);
  return read;
}

}  // namespace squall
