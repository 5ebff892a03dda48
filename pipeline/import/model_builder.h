#pragma once

#include <glm/mat4x4.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/import/import.h"

namespace squall {

enum class Topology { kTriangles, kLines, kPoints };

// Geometry as a file has it, in a space of its own.
struct SourcePart {
  v1::ModelPart part;
  Topology topology = Topology::kTriangles;
};

// Collects what a reader finds into a model in the normal form.
class ModelBuilder {
 public:
  // For what needs no work: materials, images and extras.
  v1::ModelAsset& model() { return result_.model; }

  // Repeats are dropped.
  void Warn(std::string warning);

  // Gives the node a transform that can be animated, which is `local` less any shear.
  // Its parent must have been added. Returns its index.
  uint32_t AddNode(v1::ModelNode node, const glm::dmat4& local);
  const glm::dmat4& NodeToModel(uint32_t node) const { return node_to_model_[node]; }

  // Adds a skin for parts that will be placed with `to_model`. `inverse_binds` start from the
  // parts' own space. Returns its index.
  uint32_t AddSkin(v1::ModelSkin skin, std::span<const glm::dmat4> inverse_binds,
                   const glm::dmat4& to_model);

  // Drops keys that do not move time on, and a clip that is then empty. Names a nameless one.
  void AddClip(v1::ModelClip clip);

  // Fails if that many more copies would take the model past a limit.
  absl::Status CheckRoomFor(const SourcePart& source, size_t copies) const;

  absl::Status Place(SourcePart source, const glm::dmat4& to_model);

  absl::StatusOr<ImportedModel> Finish() &&;

 private:
  ImportedModel result_;
  std::vector<glm::dmat4> node_to_model_;
  size_t triangles_ = 0;
  size_t parts_ = 0;
  size_t geometry_bytes_ = 0;
};

// Call before any transform, which would spread a NaN and hide where it came from.
absl::Status CheckPositions(std::string_view mesh, std::span<const glm::vec3> positions);

// Exactly the identity if the two cancel but for rounding, so that vertices keep their bits.
glm::dmat4 ProductOrIdentity(const glm::dmat4& outer, const glm::dmat4& inner);

// Names in FBX and OBJ files may be in a Windows code page. What is not UTF-8 is read as Latin-1.
std::string NameAsUtf8(std::string_view name);

}  // namespace squall
