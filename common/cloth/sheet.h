// The mesh that a cloth is simulated on, before it has springs or pins.
#pragma once

#include <string>
#include <vector>

#include "common/base/status.h"
#include "common/bend/skinning.h"
#include "common/cloth/subdivide.h"
#include "squall/v1/scene.pb.h"

namespace squall {

inline constexpr size_t kMostNodesInCloth = 16'384;
inline constexpr size_t kMostClothTriangles = 200'000;

struct Sheet {
  std::vector<glm::vec3> points;  // In metres.
  std::vector<Corners> triangles;
  std::vector<Ends> threads;  // Edges that no triangle need have.
  // Of a grid: the points in a row. Otherwise 0.
  int columns = 0;
  // Of a model: one of each for every point. Paint runs from 0, which is pinned, to 1.
  std::vector<Influence> influences;
  std::vector<float> paint;
};

// A grid that is given comes before a rope, which a preset may bring.
inline bool IsRope(const v1::Cloth& cloth) {
  return cloth.model().empty() && (cloth.rope().has_length() || cloth.rope().has_end()) &&
         !cloth.grid().has_size() && !cloth.grid().has_nodes();
}

// Each takes resolved settings.
Sheet GridSheet(const v1::ClothGrid& grid);
Sheet RopeSheet(const v1::Rope& rope);

// For each of the model's parts, whether a list of names with commas between picks it. An empty
// list picks all.
absl::StatusOr<std::vector<bool>> PickParts(const v1::ModelAsset& model, const std::string& names);

struct SheetSource {
  const v1::ModelAsset& model;
  const Skinning& skinning;
  Transform fit;
  std::vector<bool> parts;
  std::string paint;  // A channel such as COLOR_0.r, or empty.
};

// The model's own vertices, joined where they are in one place.
absl::StatusOr<Sheet> WeldedSheet(const SheetSource& source);
// An even mesh of about that many points over the model's surface. Both faces of a thick sheet
// become one, and so do pieces that touch.
absl::StatusOr<Sheet> SimplifiedSheet(const SheetSource& source, int points);

}  // namespace squall
