// Data that the artist has painted on the vertices.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/base/status.h"
#include "pipeline/bake/mesh.h"

namespace squall::bake {

// One number of an attribute.
struct Channel {
  std::string attribute;
  int component = 0;
};

// Reads "COLOR_1.g" or "_STIFFNESS". If `text` is empty, gives `usual` if the model has it. The
// messages name `setting`.
absl::StatusOr<std::optional<Channel>> FindChannel(const v1::ModelAsset& model,
                                                   std::string_view setting, std::string_view text,
                                                   std::string_view usual);

// The value at each point; nothing where the part lacks the attribute. Of vertices that were
// welded, the greatest counts, so that a seam cannot open.
std::vector<std::optional<float>> ReadChannel(const v1::ModelAsset& model, const Mesh& mesh,
                                              const Channel& channel);

// Whether any two vertices differ in the attribute.
bool Varies(const v1::ModelAsset& model, const std::string& attribute);

// A warning if `attribute` is the same everywhere while another colour attribute is painted.
std::optional<std::string> WarnOfBlankColors(const v1::ModelAsset& model, std::string_view setting,
                                             const std::string& attribute);

// Whether colours look painted for the wind and not for the eye: green differs from leaf to leaf
// but not within one, while red or blue does.
bool LooksPaintedForWind(const v1::ModelAsset& model, const Mesh& mesh,
                         const std::string& attribute);

}  // namespace squall::bake
