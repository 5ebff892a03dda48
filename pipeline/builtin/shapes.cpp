#include "pipeline/builtin/shapes.h"

#include <map>
#include <tuple>

#include "common/assets/attributes.h"
#include "pipeline/builtin/numbers.h"

namespace squall::builtin {
namespace {

// Vertices at one place, as at a seam or a pole, share the sum of their normals.
void ShareNormals(std::span<Mesh::Vertex> vertices) {
  const auto place = [](const Mesh::Vertex& vertex) {
    const glm::ivec3 cell(glm::floor(vertex.position * 1e5F + 0.5F));
    return std::tuple(cell.x, cell.y, cell.z);
  };
  std::map<std::tuple<int, int, int>, glm::vec3> sums;
  for (const Mesh::Vertex& vertex : vertices) {
    sums.try_emplace(place(vertex), 0).first->second += vertex.normal;
  }
  for (Mesh::Vertex& vertex : vertices) {
    const glm::vec3& sum = sums[place(vertex)];
    vertex.normal = glm::length(sum) > 0 ? glm::normalize(sum) : kUp;
  }
}

}  // namespace

glm::vec3 Curve::At(float t) const {
  const float along = std::clamp(t, 0.0F, 1.0F) * static_cast<float>(points.size() - 1);
  const size_t first = std::min(static_cast<size_t>(along), points.size() - 2);
  return glm::mix(points[first], points[first + 1], along - static_cast<float>(first));
}

glm::vec3 Curve::DirectionAt(float t) const {
  const float half_step = 0.5F / static_cast<float>(points.size() - 1);
  return glm::normalize(At(t + half_step) - At(t - half_step));
}

Curve GrowCurve(const glm::vec3& start, glm::vec3 direction, float length, int segments,
                absl::FunctionRef<glm::vec3(float)> pull) {
  const float step = 1 / static_cast<float>(segments);
  Curve curve{{start}};
  for (int i = 1; i <= segments; ++i) {
    curve.points.push_back(curve.points.back() + glm::normalize(direction) * (length * step));
    direction = glm::normalize(direction) + pull(Share(i, segments)) * step;
  }
  return curve;
}

std::span<Mesh::Vertex> Mesh::AddSurface(int rows, int columns,
                                         absl::FunctionRef<Vertex(int, int)> vertex) {
  const uint32_t first = vertices_.size();
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) vertices_.push_back(vertex(row, column));
  }
  const auto add_triangle = [&](uint32_t a, uint32_t b, uint32_t c) {
    const glm::vec3 normal = glm::cross(vertices_[b].position - vertices_[a].position,
                                        vertices_[c].position - vertices_[a].position);
    if (glm::length(normal) < 1e-8F) return;
    for (const uint32_t corner : {a, b, c}) {
      indices_.push_back(corner);
      vertices_[corner].normal += normal;
    }
  };
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const uint32_t below = first + row * (columns + 1) + column;
      const uint32_t above = below + columns + 1;
      add_triangle(below, below + 1, above + 1);
      add_triangle(below, above + 1, above);
    }
  }
  const std::span<Vertex> added = std::span(vertices_).subspan(first);
  ShareNormals(added);
  return added;
}

void Mesh::AddTube(const Curve& curve, int sides, float texture_metres,
                   absl::FunctionRef<float(float)> radius) {
  const int segments = static_cast<int>(curve.points.size()) - 1;
  const float step = glm::distance(curve.points[0], curve.points[1]);
  // Each ring's frame is carried on from the one before, so the tube does not twist.
  glm::vec3 side = Sideways(curve.DirectionAt(0));
  AddSurface(segments, sides, [&](int ring, int column) {
    const float t = Share(ring, segments);
    const glm::vec3 direction = curve.DirectionAt(t);
    if (column == 0) side = glm::normalize(side - direction * glm::dot(side, direction));
    const glm::vec3 out =
        Tilt(side, glm::cross(direction, side), 360 * Share(column % sides, sides));
    return Vertex{curve.points[ring] + out * radius(t),
                  {Share(column, sides), -step * static_cast<float>(ring) / texture_metres}};
  });
}

std::span<Mesh::Vertex> Mesh::AddCard(const Curve& curve, const Card& card) {
  const int segments = static_cast<int>(curve.points.size()) - 1;
  const int columns = card.fold == 0 ? 1 : 2;
  return AddSurface(segments, columns, [&](int row, int column) {
    const float t = Share(row, segments);
    const float u = Share(column, columns);
    const glm::vec3 front = glm::normalize(glm::cross(card.across, curve.DirectionAt(t)));
    const glm::vec3 across = glm::cross(curve.DirectionAt(t), front);
    const glm::vec3 offset = across * (u - 0.5F) + front * (card.fold * std::abs(2 * u - 1));
    return Vertex{curve.points[row] + offset * card.width,
                  {(static_cast<float>(card.tile) + u) / static_cast<float>(card.tiles), 1 - t}};
  });
}

std::span<Mesh::Vertex> Mesh::AddEllipsoid(const glm::vec3& center, const glm::vec3& radii,
                                           int sides) {
  const int rings = sides * 2 / 3;
  return AddSurface(rings, sides, [&](int ring, int column) {
    const glm::vec3 level = Compass(360 * Share(column % sides, sides));
    return Vertex{center + radii * Tilt(-kUp, level, 180 * Share(ring, rings)),
                  {Share(column, sides), 1 - Share(ring, rings)}};
  });
}

v1::ModelPart& Mesh::AddTo(v1::ModelAsset& model, v1::ModelMaterial material) const {
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
  std::vector<glm::vec2> uvs;
  for (const Vertex& vertex : vertices_) {
    positions.push_back(vertex.position);
    normals.push_back(vertex.normal);
    uvs.push_back(vertex.uv);
  }
  v1::ModelPart& part = *model.add_parts();
  part.set_name(material.name());
  part.set_material(model.materials_size());
  *model.add_materials() = std::move(material);
  SetAttribute(part, "NORMAL", normals);
  SetAttribute(part, "POSITION", positions);
  SetAttribute(part, "TEXCOORD_0", uvs);
  part.mutable_indices()->Add(indices_.begin(), indices_.end());
  return part;
}

void RoundNormals(std::span<Mesh::Vertex> vertices, const glm::vec3& center, float amount) {
  for (Mesh::Vertex& vertex : vertices) {
    const glm::vec3 out = glm::normalize(vertex.position - center);
    vertex.normal = glm::normalize(glm::mix(vertex.normal, out, amount));
  }
}

v1::ModelMaterial PlainMaterial(const std::string& name, const glm::vec3& color, float roughness) {
  // A cubic fit to the sRGB curve.
  const glm::vec3 linear = color * (color * (color * 0.305F + 0.682F) + 0.013F);
  v1::ModelMaterial material;
  material.set_name(name);
  material.mutable_base_color()->set_r(linear.r);
  material.mutable_base_color()->set_g(linear.g);
  material.mutable_base_color()->set_b(linear.b);
  material.set_roughness(roughness);
  return material;
}

v1::ModelMaterial TiledMaterial(v1::ModelAsset& model, const std::string& name, std::string png) {
  v1::ModelMaterial material;
  material.set_name(name);
  material.set_roughness(0.85F);
  material.mutable_base_color_texture()->set_image(model.images_size());
  v1::ModelImage& image = *model.add_images();
  image.set_name(name + ".png");
  image.set_data(std::move(png));
  return material;
}

v1::ModelMaterial CutOutMaterial(v1::ModelAsset& model, const std::string& name, std::string png) {
  v1::ModelMaterial material = TiledMaterial(model, name, std::move(png));
  material.set_alpha_mode(v1::ModelMaterial::ALPHA_MASK);
  material.set_double_sided(true);
  material.mutable_base_color_texture()->set_wrap_u(v1::ModelTexture::CLAMP);
  material.mutable_base_color_texture()->set_wrap_v(v1::ModelTexture::CLAMP);
  return material;
}

}  // namespace squall::builtin
