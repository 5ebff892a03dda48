#include "client/render/cloth_mesh.h"

#include <glm/gtc/constants.hpp>

#include "client/render/srgb.h"
#include "common/cloth/joints.h"
#include "common/scene/schema.h"

namespace squall::render {
namespace {

// A mesh of one colour whose vertices come in rows, each with the nodes that move it.
class Weaver {
 public:
  // Its front is the side from which columns run right and rows run down.
  void Add(const glm::vec3& position, const glm::vec3& normal, const Influence& influence,
           uint32_t columns) {
    const auto here = static_cast<uint32_t>(positions_.size());
    positions_.push_back(position);
    normals_.push_back(normal);
    influences_.push_back(influence);
    if (here < columns || here % columns == 0) return;
    for (const uint32_t back : {columns + 1, 1U, columns, columns, 1U, 0U})
      part_.add_indices(here - back);
  }

  void Finish(const v1::Cloth& settings, bool is_sheet, ClothMesh& made) {
    auto model = std::make_shared<v1::ModelAsset>();
    v1::ModelMaterial& material = *model->add_materials();
    const glm::vec3 color = LinearFromDisplay(ToVector(settings.color()));
    material.mutable_base_color()->set_r(color.r);
    material.mutable_base_color()->set_g(color.g);
    material.mutable_base_color()->set_b(color.b);
    material.set_double_sided(is_sheet);
    part_.set_material(0);
    SetAttribute(part_, "POSITION", positions_);
    SetAttribute(part_, "NORMAL", normals_);
    *model->add_parts() = std::move(part_);
    made.source = {.rig = std::make_shared<Rig>(std::move(model), v1::BakeAsset())};
    made.mesh = BuildMesh(made.source);
    for (size_t i = 0; i < influences_.size(); ++i) {
      made.mesh.moving[i].influence = influences_[i];
      made.mesh.vertices[i].tint.a = 255;
    }
  }

 private:
  v1::ModelPart part_;
  std::vector<glm::vec3> positions_, normals_;
  std::vector<Influence> influences_;
};

// The cell that the vertex of that number is in, with `cuts` to each, and how far along it.
std::pair<uint32_t, float> CellAt(uint32_t vertex, uint32_t cuts, uint32_t cells) {
  const uint32_t cell = std::min(vertex / cuts, cells - 1);
  return {cell, static_cast<float>(vertex - cell * cuts) / static_cast<float>(cuts)};
}

void WeaveGrid(const v1::Cloth& settings, ClothDetail detail, ClothMesh& made) {
  const Sheet& sheet = made.rest->sheet;
  const uint32_t columns = sheet.columns, rows = sheet.points.size() / columns;
  const uint32_t cuts = detail == ClothDetail::kCoarse || sheet.points.size() > 4096 ? 1
                        : sheet.points.size() > 200                                  ? 2
                                                                                     : 4;
  Weaver weaver;
  for (uint32_t down = 0; down <= (rows - 1) * cuts; ++down) {
    for (uint32_t across = 0; across <= (columns - 1) * cuts; ++across) {
      const auto [row, v] = CellAt(down, cuts, rows - 1);
      const auto [column, u] = CellAt(across, cuts, columns - 1);
      const uint32_t node = row * columns + column;
      const glm::vec3 position =
          glm::mix(sheet.points[node], sheet.points[node + columns + 1], glm::vec3(u, v, 0));
      weaver.Add(position, {0, 0, 1},
                 {node + glm::uvec4(0, 1, columns, columns + 1),
                  {(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v}},
                 (columns - 1) * cuts + 1);
    }
  }
  weaver.Finish(settings, true, made);
}

void WeaveRope(const v1::Cloth& settings, ClothDetail detail, ClothMesh& made) {
  auto straight = std::make_shared<ClothPattern>(*made.rest);
  const uint32_t links = straight->size() - 1;
  for (uint32_t node = 0; node <= links; ++node)
    straight->sheet.points[node] = {0, -straight->spacing * static_cast<float>(node), 0};
  made.rest = straight;
  constexpr uint32_t kAround = 8;
  const uint32_t cuts = detail == ClothDetail::kCoarse ? 1 : 3, rings = links * cuts + 1;
  Weaver weaver;
  // The first and the last ring have no width, and close its ends.
  for (uint32_t ring = 0; ring < rings + 2; ++ring) {
    const uint32_t inner = std::clamp(ring, 1U, rings);
    const auto [link, along] = CellAt(inner - 1, cuts, links);
    const auto radius = static_cast<float>(ring == inner ? settings.rope().width() / 2 : 0);
    for (uint32_t side = 0; side <= kAround; ++side) {
      const float turn = glm::two_pi<float>() * static_cast<float>(side) / kAround;
      const glm::vec3 out(std::sin(turn), 0, std::cos(turn));
      weaver.Add(glm::mix(straight->sheet.points[link], straight->sheet.points[link + 1], along) +
                     out * radius,
                 ring == inner ? out : glm::vec3(0, ring == 0 ? 1 : -1, 0),
                 {link + glm::uvec4(0, 1, 0, 0), {1 - along, along, 0, 0}}, kAround + 1);
    }
  }
  weaver.Finish(settings, false, made);
}

// A model's triangles may be far larger than the folds that they have to follow.
void CutFiner(float longest_edge, MeshData& mesh) {
  constexpr size_t kMostAddedVertices = 100'000;
  std::vector<glm::vec3> points;
  points.reserve(mesh.vertices.size());
  for (const MeshVertex& vertex : mesh.vertices) points.push_back(vertex.position);
  Subdivider cutter(std::move(points), longest_edge, mesh.vertices.size() + kMostAddedVertices);
  std::vector<Corners> pieces;
  for (MeshRange& range : mesh.ranges) {
    const size_t first = pieces.size();
    for (uint32_t at = range.first_index; at < range.first_index + range.index_count; at += 3) {
      cutter.Cut({mesh.indices[at], mesh.indices[at + 1], mesh.indices[at + 2]}, pieces);
    }
    range.first_index = 3 * first;
    range.index_count = 3 * (pieces.size() - first);
  }
  mesh.indices.clear();
  for (const Corners& piece : pieces)
    mesh.indices.insert(mesh.indices.end(), piece.begin(), piece.end());
  for (const auto& [first, second] : cutter.parents()) {
    const MeshVertex a = mesh.vertices[first], b = mesh.vertices[second];
    mesh.vertices.push_back({(a.position + b.position) / 2.0F,
                             a.normal == -b.normal ? a.normal : glm::normalize(a.normal + b.normal),
                             (a.uv + b.uv) / 2.0F, (glm::uvec4(a.tint) + glm::uvec4(b.tint)) / 2U});
    mesh.moving.push_back(mesh.moving[first]);
  }
}

void CutFromModel(const v1::Cloth& settings, const RiggedModel& model, ClothDetail detail,
                  ClothMesh& made) {
  const ClothPattern& pattern = *made.rest;
  made.source = model;
  MeshData& mesh = made.mesh = BuildMesh(model, pattern.parts);
  const bool is_painted = settings.paint().starts_with("COLOR_0") &&
                          !settings.paint().ends_with(".a") && pattern.sheet_model == pattern.model;
  for (MeshVertex& vertex : mesh.vertices) {
    vertex.position = pattern.fit.Apply(vertex.position);
    if (is_painted) vertex.tint = {255, 255, 255, vertex.tint.a};
  }
  CutFiner(pattern.spacing * (detail == ClothDetail::kCoarse ? 2.0F : 0.8F), mesh);
  const ClothBinder binder(pattern);
  for (size_t i = 0; i < mesh.vertices.size(); ++i) {
    const auto [nodes, weights] = binder.Bind(mesh.vertices[i].position);
    mesh.moving[i].influence = {{nodes[0], nodes[1], nodes[2], nodes[3]},
                                {weights[0], weights[1], weights[2], weights[3]}};
  }
  for (MeshRange& range : mesh.ranges) range.flutters = false;
}

}  // namespace

ClothMesh BuildClothMesh(std::shared_ptr<const ClothPattern> pattern, const v1::Cloth& settings,
                         const RiggedModel* model, ClothDetail detail) {
  ClothMesh made{.rest = std::move(pattern)};
  if (model != nullptr) {
    CutFromModel(settings, *model, detail, made);
  } else {
    (IsRope(settings) ? WeaveRope : WeaveGrid)(settings, detail, made);
  }
  for (size_t i = 0; i < made.mesh.vertices.size(); ++i) {
    for (int k = 0; k < 4; ++k) {
      made.reach =
          std::max(made.reach,
                   glm::distance(made.mesh.vertices[i].position,
                                 made.rest->sheet.points[made.mesh.moving[i].influence.joints[k]]));
    }
  }
  return made;
}

// Between two nodes, a curve lies half-way from their chord to their tangents. The weights of a
// grid or a rope give the chord exactly, so its joints carry only half of what lies along it.
std::vector<glm::mat4> ClothJoints(const ClothPattern& rest, std::span<const glm::vec3> nodes,
                                   const glm::mat3& carried) {
  const glm::vec3 shares = rest.model != nullptr ? glm::vec3(1)
                           : rest.is_strand()    ? glm::vec3(1, 0.5, 1)
                                                 : glm::vec3(0.5, 0.5, 1);
  std::vector<glm::mat4> joints;
  joints.reserve(nodes.size());
  for (glm::mat3 turn : TurnsOfNodes(rest, nodes, carried)) {
    for (int axis = 0; axis < 3; ++axis) turn[axis] *= shares[axis];
    const size_t node = joints.size();
    joints.emplace_back(turn)[3] = {nodes[node] - turn * rest.sheet.points[node], 1};
  }
  return joints;
}

}  // namespace squall::render
