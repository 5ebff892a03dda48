#pragma once

#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <string_view>

#include "common/base/status.h"
#include "squall/v1/asset.pb.h"

namespace squall {

// The JSON and the one buffer of a GLB file that is being written. Each Add returns an index.
class GlbDocument {
 public:
  enum class Target { kNone = 0, kVertices = 34962, kIndices = 34963 };

  nlohmann::json& json() { return json_; }

  size_t Add(std::string_view list, nlohmann::json item);
  size_t AddView(std::string_view bytes, Target target = Target::kNone);
  size_t AddAccessor(const v1::VertexAttribute& values, Target target);
  // 16 components make a matrix.
  size_t AddFloats(std::span<const float> values, uint32_t components);

  // Gives an accessor the least and greatest of its values, as positions and times must have.
  void SetRange(size_t accessor, std::span<const float> values, size_t components);

  void UseExtension(std::string_view name);

  // An object with whichever of these is not empty.
  nlohmann::json Named(std::string_view name, std::string_view extras);

  absl::StatusOr<std::string> Finish() &&;

 private:
  nlohmann::json json_;
  std::string buffer_;
  absl::Status status_;
};

// Adds the model's images and materials, in their order.
void AddGlbMaterials(const v1::ModelAsset& model, GlbDocument& document);

// Adds the part's data, and returns a primitive for a mesh. `corners` is 3 for triangles.
nlohmann::json AddGlbPrimitive(const v1::ModelAsset& model, v1::ModelPart part, int corners,
                               GlbDocument& document);

}  // namespace squall
