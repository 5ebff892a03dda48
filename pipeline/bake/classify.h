// Tells what kind of thing a model is, and which of it moves.
#pragma once

#include <string>
#include <vector>

#include "common/base/status.h"
#include "pipeline/bake/binding.h"

namespace squall::bake {

struct Verdict {
  v1::BakeSettings::Shape shape = v1::BakeSettings::AUTO;
  std::string reason;
  // For each part, whether it moves on its own. Empty if that is not known.
  std::vector<bool> moving_parts;
};

// Goes by the settings and by the names in the file. The shape may still be AUTO.
absl::StatusOr<Verdict> ReadNames(const v1::ModelAsset& model, const v1::BakeSettings& settings);

// Settles a shape that is AUTO by the geometry.
void ReadGeometry(const v1::ModelAsset& model, const Mesh& mesh, Verdict& verdict);

// Fills in job.moving and job.fixed.
void SplitPieces(const Verdict& verdict, Job& job);

// Whether its material has holes, as cards of leaves or hair do.
bool IsCutOut(const v1::ModelAsset& model, const v1::ModelPart& part);

}  // namespace squall::bake
