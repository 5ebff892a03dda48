#include "pipeline/cards/photograph.h"

#include <bit>
#include <cmath>

namespace squall::cards {

View FrameAll(std::span<const Patch> patches, const glm::vec3& toward, int pixels) {
  constexpr float kMargin = 1.06F;
  View view = View::From(toward);
  glm::vec2 low(1), high(-1);
  for (const Patch& patch : patches) {
    for (const glm::vec3& corner : patch.corners) {
      low = glm::min(low, view.Flatten(corner));
      high = glm::max(high, view.Flatten(corner));
    }
  }
  const float half = kMargin * std::max({high.x - low.x, high.y - low.y, 1e-3F}) / 2;
  view.low = (low + high) / 2.0F - half;
  view.high = (low + high) / 2.0F + half;
  view.pixels = glm::ivec2(pixels);
  return view;
}

std::vector<glm::vec3> SpiralDirections(int count) {
  constexpr double kGoldenAngle = 2.399963229728653;
  std::vector<glm::vec3> directions;
  directions.reserve(count);
  for (int i = 0; i < count; ++i) {
    const double y = (i + 0.5) / count, out = std::sqrt(1 - y * y), angle = kGoldenAngle * (i + 1);
    directions.emplace_back(out * std::sin(angle), y, out * std::cos(angle));
  }
  return directions;
}

std::vector<uint8_t> CountCoverage(const Subject& subject, std::span<const Patch> patches,
                                   const View& view, int samples) {
  std::array<glm::vec2, 16> offsets{};
  for (int n = 0; n < samples; ++n) offsets[n] = SampleOffset(n, samples);
  const int full = (1 << samples) - 1;
  std::vector<uint16_t> bits(view.count());
  for (const Patch& patch : patches) {
    const FlatPatch flat(patch, view);
    if (flat.IsSmallAndAll([&](size_t pixel) { return bits[pixel] == full; })) continue;
    for (int n = 0; n < samples; ++n) {
      flat.ForEachSample(offsets[n], [&](size_t pixel, const glm::vec2& within) {
        if ((bits[pixel] >> n & 1) != 0) return;
        if (subject.Covers(patch.face, patch.PlaceInFace(within))) bits[pixel] |= 1 << n;
      });
    }
  }
  std::vector<uint8_t> counts(bits.size());
  for (size_t i = 0; i < bits.size(); ++i) counts[i] = std::popcount(bits[i]);
  return counts;
}

void Photograph(const Subject& subject, std::span<const Patch> patches, const View& view,
                int samples, absl::FunctionRef<void(size_t pixel, const Seen&)> visit) {
  constexpr float kNothing = -1e9F;
  struct Nearest {
    float height = kNothing;
    uint32_t face = 0;
    glm::vec2 place{0};
  };
  std::vector<Nearest> nearest(view.count());
  for (int n = 0; n < samples; ++n) {
    const glm::vec2 offset = SampleOffset(n, samples);
    for (const Patch& patch : patches) {
      const FlatPatch flat(patch, view);
      const auto height_of = [&](int k) { return glm::dot(patch.corners[k], view.toward); };
      const glm::vec3 heights(height_of(0), height_of(1), height_of(2));
      flat.ForEachSample(offset, [&](size_t pixel, const glm::vec2& within) {
        const float height = Interpolate(heights.x, heights.y, heights.z, within);
        if (height <= nearest[pixel].height) return;
        const glm::vec2 place = patch.PlaceInFace(within);
        if (subject.Covers(patch.face, place)) nearest[pixel] = {height, patch.face, place};
      });
    }
    for (size_t pixel = 0; pixel < nearest.size(); ++pixel) {
      auto& [height, face, place] = nearest[pixel];
      if (height == kNothing) continue;
      const float side = glm::dot(subject.patches()[face].normal, view.toward) < 0 ? -1 : 1;
      visit(pixel, {face, subject.ColorAt(face, place), subject.NormalAt(face, place) * side});
      height = kNothing;
    }
  }
}

}  // namespace squall::cards
