#include "pipeline/bake/mesh.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>
#include <tuple>

#include "common/assets/attributes.h"
#include "common/assets/model.h"
#include "pipeline/bake/sets.h"
#include "pipeline/bake/surface.h"

namespace squall::bake {
namespace {

// Returns the part of each triangle.
Indices WeldPoints(const v1::ModelAsset& model, const std::vector<int>& layer_of_part, Mesh& mesh) {
  constexpr double kWeldSteps = 1 << 18;
  const ModelBounds bounds = BoundsOf(model);
  const double steps_per_unit =
      kWeldSteps / std::max(glm::length(glm::dvec3(bounds.size())), 1e-20);
  absl::flat_hash_map<std::tuple<int, int, int, int>, uint32_t> points;
  Indices part_of_triangle;
  for (int part = 0; part < model.parts_size(); ++part) {
    const auto positions = Positions(model.parts(part));
    const auto indices = squall::Indices(model.parts(part));
    Indices& point_of = mesh.point_of_vertex.emplace_back(positions.size(), kNone);
    for (const uint32_t vertex : indices) {
      if (point_of[vertex] != kNone) continue;
      const glm::ivec3 cell(glm::dvec3(positions[vertex] - bounds.min) * steps_per_unit + 0.5);
      const auto [entry, is_new] =
          points.try_emplace({cell.x, cell.y, cell.z, layer_of_part[part]}, mesh.points.size());
      if (is_new) mesh.points.push_back(positions[vertex]);
      point_of[vertex] = entry->second;
    }
    for (size_t i = 0; i < indices.size(); i += 3) {
      mesh.triangles.push_back(
          {point_of[indices[i]], point_of[indices[i + 1]], point_of[indices[i + 2]]});
      part_of_triangle.push_back(part);
    }
  }
  return part_of_triangle;
}

void FindPieces(const Indices& part_of_triangle, Mesh& mesh) {
  Sets sets(mesh.points.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    sets.Join(a, b);
    sets.Join(a, c);
  }
  for (const auto& [a, b] : mesh.links) sets.Join(a, b);
  mesh.pieces.clear();
  mesh.piece_of_point.assign(mesh.points.size(), kNone);
  for (uint32_t point = 0; point < mesh.points.size(); ++point) {
    uint32_t& piece = mesh.piece_of_point[sets.Find(point)];
    if (piece == kNone) {
      piece = mesh.pieces.size();
      mesh.pieces.emplace_back();
    }
    mesh.piece_of_point[point] = piece;
    mesh.pieces[piece].points.push_back(point);
    mesh.pieces[piece].box.Add(mesh.points[point]);
  }
  for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
    Piece& piece = mesh.pieces[mesh.PieceOfTriangle(triangle)];
    if (piece.triangles.empty()) piece.part = part_of_triangle[triangle];
    piece.triangles.push_back(triangle);
  }
}

void LinkNearPieces(const std::vector<int>& layer_of_part, float merge, Mesh& mesh) {
  constexpr size_t kMostTried = 256;
  Indices all(mesh.pieces.size());
  std::iota(all.begin(), all.end(), 0);
  const Surface surface(mesh, all);
  Sets merged(mesh.pieces.size());
  for (const uint32_t piece : all) {
    const int layer = layer_of_part[mesh.pieces[piece].part];
    const auto is_new = [&](uint32_t other) {
      return layer_of_part[mesh.pieces[other].part] == layer &&
             merged.Find(other) != merged.Find(piece);
    };
    const Indices& points = mesh.pieces[piece].points;
    for (size_t i = 0; i < points.size(); i += points.size() / kMostTried + 1) {
      while (const auto hit = surface.Nearest(mesh.points[points[i]], merge, is_new)) {
        merged.Join(piece, mesh.PieceOfTriangle(hit->triangle));
        for (const uint32_t corner : mesh.triangles[hit->triangle]) {
          mesh.links.push_back({points[i], corner});
        }
      }
    }
  }
}

float Openness(const Mesh& mesh, const Piece& piece) {
  std::vector<uint64_t> edges;
  for (const uint32_t triangle : piece.triangles) {
    for (int i = 0; i < 3; ++i) {
      const auto [a, b] =
          std::minmax(mesh.triangles[triangle][i], mesh.triangles[triangle][(i + 1) % 3]);
      edges.push_back(uint64_t{a} << 32 | b);
    }
  }
  std::ranges::sort(edges);
  size_t open = 0, count = 0;
  for (size_t i = 0; i < edges.size(); ++i) {
    if (i > 0 && edges[i] == edges[i - 1]) continue;
    ++count;
    if (i + 1 == edges.size() || edges[i] != edges[i + 1]) ++open;
  }
  return static_cast<float>(open) / static_cast<float>(count);
}

// Flatness is the mean squared cosine between the normals of two random places on the piece.
void MeasurePiece(const Mesh& mesh, Piece& piece) {
  glm::dmat3 spread(0);
  double area = 0;
  for (const uint32_t triangle : piece.triangles) {
    const auto& [a, b, c] = mesh.triangles[triangle];
    const glm::dvec3 normal = glm::cross(glm::dvec3(mesh.points[b] - mesh.points[a]),
                                         glm::dvec3(mesh.points[c] - mesh.points[a])) /
                              2.0;
    const double size = glm::length(normal);
    if (size > 0) spread += glm::outerProduct(normal, normal / size);
    area += size;
  }
  piece.area = static_cast<float>(area);
  piece.openness = Openness(mesh, piece);
  if (area == 0) return;
  double squares = 0;
  for (int i = 0; i < 3; ++i) squares += glm::dot(spread[i], spread[i]);
  piece.flatness = static_cast<float>(squares / (area * area));
}

}  // namespace

Box Mesh::BoxOf(const Indices& some_pieces) const {
  Box all;
  for (const uint32_t piece : some_pieces) all.Add(pieces[piece].box);
  return all;
}

glm::vec3 Mesh::Middle(const Indices& some_points) const {
  glm::dvec3 sum(0);
  for (const uint32_t point : some_points) sum += points[point];
  return sum / static_cast<double>(some_points.size());
}

Mesh WeldMesh(const v1::ModelAsset& model, const std::vector<int>& layer_of_part, float merge) {
  Mesh mesh;
  const Indices part_of_triangle = WeldPoints(model, layer_of_part, mesh);
  FindPieces(part_of_triangle, mesh);
  if (merge > 0) {
    LinkNearPieces(layer_of_part, merge, mesh);
    FindPieces(part_of_triangle, mesh);
  }
  for (Piece& piece : mesh.pieces) {
    MeasurePiece(mesh, piece);
    mesh.box.Add(piece.box);
  }
  return mesh;
}

}  // namespace squall::bake
