#include "client/render/mip_chain.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/common.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <utility>

#include "common/assets/flood.h"

namespace squall::render {
namespace {

size_t TexelOffset(const Bitmap& bitmap, int x, int y) {
  return 4 * (static_cast<size_t>(std::min(y, bitmap.height - 1)) * bitmap.width +
              std::min(x, bitmap.width - 1));
}

// Averages squares, which is close to averaging light. An odd last row or column joins the one
// before it.
void AverageInto(const Bitmap& large, bool weigh_by_alpha, int x, int y, Bitmap& small) {
  const int end_x = x + 1 == small.width ? large.width : 2 * x + 2;
  const int end_y = y + 1 == small.height ? large.height : 2 * y + 2;
  glm::vec3 light(0);
  float weights = 0;
  int alpha = 0;
  for (int from_y = 2 * y; from_y < end_y; ++from_y) {
    for (int from_x = 2 * x; from_x < end_x; ++from_x) {
      const uint8_t* texel = &large.rgba[TexelOffset(large, from_x, from_y)];
      const glm::vec3 color(texel[0], texel[1], texel[2]);
      const float weight = weigh_by_alpha ? static_cast<float>(texel[3]) + 1e-3F : 1;
      light += color * color * weight;
      weights += weight;
      alpha += texel[3];
    }
  }
  const int count = (end_x - 2 * x) * (end_y - 2 * y);
  uint8_t* out = &small.rgba[TexelOffset(small, x, y)];
  for (int i = 0; i < 3; ++i) out[i] = std::lrint(std::sqrt(light[i] / weights));
  out[3] = (alpha + count / 2) / count;
}

Bitmap Halved(const Bitmap& large, bool weigh_by_alpha) {
  Bitmap small{.width = std::max(large.width / 2, 1), .height = std::max(large.height / 2, 1)};
  small.rgba.resize(size_t{4} * small.width * small.height);
  for (int y = 0; y < small.height; ++y) {
    for (int x = 0; x < small.width; ++x) AverageInto(large, weigh_by_alpha, x, y, small);
  }
  return small;
}

// As a sampler reads it, `across` of the way from texel (x, y) to the next on each axis.
uint8_t FilteredAlpha(const Bitmap& level, int x, int y, const glm::vec2& across) {
  const auto at = [&](int dx, int dy) {
    return static_cast<float>(level.rgba[TexelOffset(level, x + dx, y + dy) + 3]);
  };
  return std::lrint(glm::mix(glm::mix(at(0, 0), at(1, 0), across.x),
                             glm::mix(at(0, 1), at(1, 1), across.x), across.y));
}

// The alpha at which the share that passes is nearest to `coverage`, and never none. Filtering
// wears small features down, so this counts filtered samples and not texels.
int AlphaThatCovers(const Bitmap& level, double coverage) {
  std::array<size_t, 256> counts{};
  glm::vec2 across(0.5F);
  for (int y = 0; y < level.height; ++y) {
    for (int x = 0; x < level.width; ++x) {
      ++counts[FilteredAlpha(level, x, y, across)];
      across = glm::fract(across + glm::vec2(0.7549F, 0.5698F));
    }
  }
  const double wanted = coverage * level.width * level.height;
  int best = 255;
  double passing = 0;
  for (int alpha = 255; alpha > 0; --alpha) {
    if (counts[alpha] == 0) continue;
    const double with_these = passing + static_cast<double>(counts[alpha]);
    if (passing > 0 && with_these - wanted > wanted - passing) break;
    passing = with_these;
    best = alpha;
  }
  return best;
}

void RestoreCoverage(double coverage, float cutoff, Bitmap& level) {
  const float scale =
      std::ceil(255 * cutoff) / static_cast<float>(AlphaThatCovers(level, coverage));
  for (size_t i = 3; i < level.rgba.size(); i += 4) {
    level.rgba[i] =
        static_cast<uint8_t>(std::min(static_cast<float>(level.rgba[i]) * scale + 1e-3F, 255.0F));
  }
}

}  // namespace

double CoverageOf(const Bitmap& bitmap, float cutoff) {
  size_t passing = 0;
  for (size_t i = 3; i < bitmap.rgba.size(); i += 4) {
    if (static_cast<float>(bitmap.rgba[i]) >= 255 * cutoff) ++passing;
  }
  return static_cast<double>(passing) / bitmap.width / bitmap.height;
}

std::vector<Bitmap> BuildMipChain(Bitmap original, std::optional<float> cutoff, int most_side) {
  // Paint programs leave any colour at all in texels that are nearly clear.
  if (cutoff) Flood(original, {.clear_up_to = std::min(0.06F, *cutoff / 2)});
  std::vector<Bitmap> levels;
  levels.push_back(std::move(original));
  while (levels.back().width > 1 || levels.back().height > 1) {
    levels.push_back(Halved(levels.back(), cutoff.has_value()));
  }
  if (cutoff) {
    const double coverage = CoverageOf(levels.front(), *cutoff);
    for (size_t i = 1; i < levels.size() && coverage > 0; ++i) {
      RestoreCoverage(coverage, *cutoff, levels[i]);
    }
  }
  std::erase_if(
      levels, [&](const Bitmap& level) { return std::max(level.width, level.height) > most_side; });
  return levels;
}

}  // namespace squall::render
