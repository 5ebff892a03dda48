// How a cloth is cut: its nodes, springs, pins and anchors. It follows from the scene and the
// models, with the same bits on every machine, so the server and its clients each make their own.
#pragma once

#include <limits>
#include <map>
#include <memory>

#include "common/assets/asset_store.h"
#include "common/cloth/nearest.h"
#include "common/cloth/sheet.h"

namespace squall {

inline constexpr uint32_t kNoNode = UINT32_MAX;
inline constexpr float kNoLimit = std::numeric_limits<float>::infinity();

enum class SpringKind { kStretch, kShear, kBend };

struct ClothSpring {
  Ends ends{};
  float rest =
      0;  // Its length; or of a bend, how far its middle is from the line between its ends.
  // Of a bend: that middle, and how far along the line it lies.
  uint32_t middle = kNoNode;
  float along = 0;
};

// No two of them share a node, so all can be applied at once.
struct SpringSet {
  SpringKind kind;
  std::vector<ClothSpring> springs;
};

struct ClothNode {
  // How far it may stray from where its skin puts it. At 0 it is a pin.
  float limit = kNoLimit;
  // Two pairs of nodes whose differences span the cloth here. A strand uses only the first.
  Ends across{};
  Ends along{};
  // Pins that it stays within reach of, the nearest first.
  Ends anchors{kNoNode, kNoNode};
  std::array<float, 2> reaches{};
  Blend4 vanes;
};

// It never changes, so any thread may read it. Lengths are metres, in the cloth's own space.
struct ClothPattern {
  size_t size() const { return nodes.size(); }
  bool is_strand() const { return sheet.triangles.empty(); }

  Sheet sheet;
  std::vector<ClothNode> nodes;
  std::vector<SpringSet> sets;
  std::vector<std::vector<uint32_t>> neighbours;  // Of each node, by stretch springs.
  std::vector<uint32_t> pins;
  std::vector<uint32_t> vanes;  // The nodes at which the wind is sampled.
  bool has_limits = false;      // Besides pins.
  float spacing = 0;            // The mean length of a stretch spring.
  glm::vec3 root{0};            // The middle of its pins, or of all nodes if it has none.
  float radius = 0;             // Around that, at rest.

  // If it comes from a model: that, and which of its parts are cloth.
  std::shared_ptr<const v1::ModelAsset> model;
  std::vector<bool> parts;
  Transform fit;
  // What the sheet's influences refer to, and the matrix that weighs most on its pins.
  std::shared_ptr<const v1::ModelAsset> sheet_model;
  std::shared_ptr<const Skinning> skinning;
  uint32_t carrier = 0;
};

// Makes patterns, and lets cloths of one cut share theirs for as long as any holds it.
class ClothPatterns {
 public:
  // `cloth` is resolved, and `scene` effective. NotFound if the store lacks a model.
  absl::StatusOr<std::shared_ptr<const ClothPattern>> Of(const v1::Cloth& cloth,
                                                         const v1::Scene& scene,
                                                         const AssetStore& assets);
  void DropUnused();

 private:
  // To cut a model is slow, and to pin it again is not.
  struct Variants {
    ClothPattern loose;
    std::map<std::string, std::shared_ptr<const ClothPattern>> pinned;
  };

  std::map<std::string, Variants> cuts_;
};

// Whether it is a model that nothing else holds.
bool HangsByItsTop(const v1::Cloth& cloth);

// Whether it is a part of the very model that its parent shows, which then leaves that part out.
bool IsPartOfParent(const v1::Cloth& cloth, const v1::Scene& scene);

// The steps of making a pattern from its sheet, in their order.
absl::Status AddSprings(ClothPattern& pattern);
absl::Status AddPins(const v1::Cloth& cloth, ClothPattern& pattern);
void AddAnchors(ClothPattern& pattern);

}  // namespace squall
