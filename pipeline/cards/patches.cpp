#include "pipeline/cards/patches.h"

#include <algorithm>

#include "pipeline/cards/photograph.h"

namespace squall::cards {
namespace {

// The corner at which it starts, and its squared length.
std::pair<int, float> LongestEdge(const Patch& patch) {
  std::pair longest(0, 0.0F);
  for (int k = 0; k < 3; ++k) {
    const glm::vec3 edge = patch.corners[(k + 1) % 3] - patch.corners[k];
    if (glm::dot(edge, edge) > longest.second) longest = {k, glm::dot(edge, edge)};
  }
  return longest;
}

// A model of very many large faces is cut more coarsely.
float SquaredEdgeLimit(const Subject& subject) {
  constexpr float kFinest = 0.07F;
  constexpr double kMostCuts = 100'000;
  double squares = 0;
  for (const Patch& patch : subject.patches()) {
    const float squared = LongestEdge(patch).second;
    if (squared > kFinest * kFinest) squares += squared;
  }
  return std::max(kFinest * kFinest, static_cast<float>(squares / kMostCuts));
}

float SolidShare(const Subject& subject, const Patch& patch) {
  if (!subject.IsCutOut(patch.face)) return 1;
  const int samples = static_cast<int>(std::clamp(subject.TexelsOf(patch), 8.0F, 64.0F));
  int solid = 0;
  glm::vec2 step(0.5F);
  for (int i = 0; i < samples; ++i) {
    step = glm::fract(step + glm::vec2(0.7549F, 0.5698F));
    const glm::vec2 within = step.x + step.y > 1 ? 1.0F - step : step;
    const glm::vec2 place = patch.PlaceInFace(within);
    if (subject.Covers(patch.face, place)) ++solid;
  }
  return static_cast<float>(solid) / static_cast<float>(samples);
}

void AddPieces(const Subject& subject, Patch patch, float squared_limit, std::vector<Patch>& all) {
  const auto [from, squared] = LongestEdge(patch);
  if (squared <= squared_limit) {
    patch.area *= SolidShare(subject, patch);
    if (patch.area > 0) all.push_back(patch);
    return;
  }
  const int to = (from + 1) % 3;
  patch.area /= 2;
  for (const int moved : {from, to}) {
    Patch half = patch;
    half.corners[moved] = (patch.corners[from] + patch.corners[to]) / 2.0F;
    half.places[moved] = (patch.places[from] + patch.places[to]) / 2.0F;
    AddPieces(subject, half, squared_limit, all);
  }
}

// A leaf in the heart of a crown can move far unseen, and one on the outline cannot. So a patch
// counts for less the more layers lie in line with it.
void WeighByExposure(const Subject& subject, std::vector<Patch>& patches) {
  constexpr int kViews = 24;
  constexpr int kPixels = 96;
  for (const glm::vec3& toward : SpiralDirections(kViews)) {
    const View view = FrameAll(patches, toward, kPixels);
    std::vector<float> layers(view.count());
    for (const Patch& patch : patches) {
      const FlatPatch flat(patch, view);
      // A solid has a front and a back, which come to one layer.
      const float layer = subject.IsCutOut(patch.face) ? 1 : 0.5F;
      flat.ForEachSample(glm::vec2(0.5F), [&](size_t pixel, const glm::vec2& within) {
        if (subject.Covers(patch.face, patch.PlaceInFace(within))) layers[pixel] += layer;
      });
    }
    for (Patch& patch : patches) {
      const glm::ivec2 pixel(view.PixelOf(patch.center()));
      const float crowd = 1 + layers[pixel.y * kPixels + pixel.x];
      patch.weight += patch.area / (crowd * crowd);
    }
  }
}

}  // namespace

std::vector<Patch> CutIntoPatches(const Subject& subject) {
  const float squared_limit = SquaredEdgeLimit(subject);
  std::vector<Patch> patches;
  for (const Patch& patch : subject.patches()) AddPieces(subject, patch, squared_limit, patches);
  WeighByExposure(subject, patches);
  return patches;
}

}  // namespace squall::cards
