#include "client/render/vertex_data.h"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "client/render/openness.h"
#include "client/render/srgb.h"
#include "common/assets/attributes.h"
#include "common/assets/model.h"

namespace squall::render {
namespace {

glm::vec2 TransformedUv(const v1::ModelTexture& texture, const glm::vec2& uv) {
  const glm::vec2 scaled = uv * glm::vec2(texture.scale_u(), texture.scale_v());
  const float cosine = std::cos(texture.rotation_radians());
  const float sine = std::sin(texture.rotation_radians());
  return {cosine * scaled.x + sine * scaled.y + texture.offset_u(),
          cosine * scaled.y - sine * scaled.x + texture.offset_v()};
}

void AppendPart(const v1::ModelPart& part, const v1::ModelMaterial& material, MeshData& mesh) {
  const auto first_vertex = static_cast<uint32_t>(mesh.vertices.size());
  for (const uint32_t index : Indices(part)) mesh.indices.push_back(first_vertex + index);

  const v1::ModelTexture& texture = material.base_color_texture();
  const std::span<const glm::vec3> positions = Positions(part);
  const std::span<const glm::vec3> normals = Normals(part);
  const AttributeView uvs(part, fmt::format("TEXCOORD_{}", texture.uv_set()));
  const AttributeView colors(part, "COLOR_0");
  // With no material at all it is grey, since white in full sun shows no form.
  const glm::vec3 plain(part.has_material() ? 1.0F : 0.62F);
  for (size_t i = 0; i < positions.size(); ++i) {
    const glm::vec3 tint = colors.empty() ? plain : DisplayFromLinear(glm::vec3(colors[i]));
    mesh.vertices.push_back(
        {.position = positions[i],
         .normal = normals[i] == glm::vec3(0) ? glm::vec3(0, 1, 0) : normals[i],
         .uv = TransformedUv(texture, uvs.empty() ? glm::vec2(0) : glm::vec2(uvs[i])),
         .tint = ToBytes({tint, 1})});
  }
}

// Returns whether any of them flutters.
bool AppendMoving(const RiggedModel& rigged, int part, MeshData& mesh) {
  const Rig::Vertices vertices = rigged.rig->VerticesOf(part);
  const std::vector<Influence> influences = rigged.skinning
                                                ? rigged.skinning->InfluencesOf(part)
                                                : std::vector<Influence>(vertices.size());
  bool flutters = false;
  for (size_t i = 0; i < vertices.size(); ++i) {
    mesh.moving.push_back({influences[i], vertices[i]});
    flutters = flutters || mesh.moving.back().bend.pivot.w > 0;
  }
  return flutters;
}

}  // namespace

MeshData BuildMesh(const RiggedModel& rigged, const std::vector<bool>& shown) {
  const v1::ModelAsset& model = rigged.rig->model();
  std::map<int64_t, std::vector<int>> by_material;
  for (int index = 0; index < model.parts_size(); ++index) {
    const v1::ModelPart& part = model.parts(index);
    if (!shown.empty() && !shown[index]) continue;
    by_material[part.has_material() ? int64_t{part.material()} : -1].push_back(index);
  }
  MeshData mesh;
  for (const auto& [index, parts] : by_material) {
    MeshRange range{&MaterialOf(model, model.parts(parts.front())),
                    static_cast<uint32_t>(mesh.indices.size())};
    for (const int part : parts) {
      AppendPart(model.parts(part), *range.material, mesh);
      if (AppendMoving(rigged, part, mesh)) range.flutters = true;
    }
    range.index_count = mesh.indices.size() - range.first_index;
    mesh.ranges.push_back(range);
  }
  EstimateOpenness(BoundsOf(model), mesh, mesh.vertices);
  return mesh;
}

}  // namespace squall::render
