#include "common/assets/flood.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <glm/common.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <limits>
#include <vector>

#include "common/assets/light.h"

namespace squall {
namespace {

// On the way down a cell holds the sum of colour times coverage, and in `a` the sum of coverage. On
// the way up it is given its colour.
using FloodRow = std::vector<glm::vec4>;
using FloodLevel = std::vector<FloodRow>;

// An odd last row or column gets a cell of its own.
int HalfOf(size_t count) { return static_cast<int>((count + 1) / 2); }

void AddPairs(const FloodRow& row, FloodRow& sums) {
  for (size_t x = 0; x < row.size(); ++x) sums[x / 2] += row[x];
}

// The row or column of the level above that is second nearest to `index`.
int NeighbourAbove(int index, size_t count) {
  return std::clamp(index / 2 + (index % 2 == 0 ? -1 : 1), 0, static_cast<int>(count) - 1);
}

// Bilinear, from the two nearest rows of the level above.
glm::vec3 BlendAbove(const FloodRow& near, const FloodRow& far, int x) {
  const int beside = NeighbourAbove(x, near.size());
  return (9.0F * near[x / 2] + 3.0F * (near[beside] + far[x / 2]) + far[beside]) * 0.0625F;
}

void ColorRow(const FloodLevel& above, bool smooth, int y, FloodRow& row) {
  const FloodRow& near = above[y / 2];
  const FloodRow& far = above[NeighbourAbove(y, above.size())];
  for (int x = 0; x < static_cast<int>(row.size()); ++x) {
    if (row[x].a > 0) {
      row[x] *= 1 / row[x].a;
    } else {
      row[x] = smooth ? glm::vec4(BlendAbove(near, far, x), 1) : near[x / 2];
    }
  }
}

// The level of half size would be as large as the image, so it is never held: its rows are summed
// once on the way down, and again on the way up.
template <typename Sample>
class Flooder {
 public:
  Flooder(int width, int height, std::span<Sample> rgba, const FloodOptions& options)
      : width_(width), height_(height), rgba_(rgba), options_(options), values_(kFull + 1) {
    assert(rgba.size() == size_t{4} * width * height);
    assert(options.mask.empty() || 4 * options.mask.size() == rgba.size());
    clear_ = static_cast<int>(options.clear_up_to * (options.mask.empty() ? kFull : 65'535));
    for (int i = 0; i <= kFull; ++i) {
      const double share = 1.0 * i / kFull;
      values_[i] = static_cast<float>(options.is_data ? share : LightOfSrgb(share));
    }
  }

  size_t Run() {
    std::vector<FloodLevel> levels = SumDown();
    glm::vec4& whole = levels.back()[0][0];
    if (whole.a == 0) return 0;
    whole /= whole.a;
    for (size_t i = levels.size() - 1; i > 0; --i) {
      for (size_t y = 0; y < levels[i - 1].size(); ++y) {
        ColorRow(levels[i], options_.smooth, static_cast<int>(y), levels[i - 1][y]);
      }
    }
    return FillImage(levels.front());
  }

 private:
  static constexpr int kFull = std::numeric_limits<Sample>::max();

  int CoverageAt(size_t pixel) const {
    const int coverage = options_.mask.empty() ? rgba_[4 * pixel + 3] : options_.mask[pixel];
    return coverage > clear_ ? coverage : 0;
  }

  void SumHalfRow(int half_y, FloodRow& sums) const {
    sums.assign(HalfOf(width_), glm::vec4(0));
    for (int y = 2 * half_y; y < std::min(2 * half_y + 2, height_); ++y) {
      const size_t first = static_cast<size_t>(y) * width_;
      for (int x = 0; x < width_; ++x) {
        const int coverage = CoverageAt(first + x);
        if (coverage == 0) continue;
        const Sample* pixel = &rgba_[4 * (first + x)];
        sums[x / 2] += glm::vec4(values_[pixel[0]], values_[pixel[1]], values_[pixel[2]], 1) *
                       static_cast<float>(coverage);
      }
    }
  }

  // From a quarter of the size to one cell.
  std::vector<FloodLevel> SumDown() const {
    const auto level_above = [](size_t width, size_t height) {
      return FloodLevel(HalfOf(height), FloodRow(HalfOf(width), glm::vec4(0)));
    };
    std::vector<FloodLevel> levels;
    levels.push_back(level_above(HalfOf(width_), HalfOf(height_)));
    FloodRow half;
    for (int y = 0; y < HalfOf(height_); ++y) {
      SumHalfRow(y, half);
      AddPairs(half, levels[0][y / 2]);
    }
    while (levels.back().size() > 1 || levels.back()[0].size() > 1) {
      const FloodLevel& below = levels.back();
      FloodLevel level = level_above(below[0].size(), below.size());
      for (size_t y = 0; y < below.size(); ++y) AddPairs(below[y], level[y / 2]);
      levels.push_back(std::move(level));
    }
    return levels;
  }

  Sample Encode(float value) const {
    if (options_.is_data) {
      const float rounded = std::min(value, 1.0F) * kFull + 0.5F;
      return static_cast<Sample>(rounded);
    }
    if constexpr (kFull == 255) return srgb_.Encode(value);
    return static_cast<Sample>(std::lrint(SrgbOfLight(std::min(value, 1.0F)) * kFull));
  }

  size_t FillRow(const FloodRow& near, const FloodRow& far, int y) {
    const size_t first = static_cast<size_t>(y) * width_;
    size_t filled = 0;
    glm::vec3 last(-1);
    std::array<Sample, 3> encoded{};
    for (int x = 0; x < width_; ++x) {
      if (CoverageAt(first + x) > 0) continue;
      const glm::vec3 color = options_.smooth ? BlendAbove(near, far, x) : glm::vec3(near[x / 2]);
      if (color != last) encoded = {Encode(color.r), Encode(color.g), Encode(color.b)};
      last = color;
      for (int i = 0; i < 3; ++i) rgba_[4 * (first + x) + i] = encoded[i];
      ++filled;
    }
    return filled;
  }

  size_t FillImage(const FloodLevel& quarter) {
    std::array<FloodRow, 3> halves;
    size_t filled = 0;
    for (int y = 0, ready = 0; y < height_; ++y) {
      const int far = NeighbourAbove(y, HalfOf(height_));
      for (; ready <= std::max(y / 2, far); ++ready) {
        SumHalfRow(ready, halves[ready % 3]);
        ColorRow(quarter, options_.smooth, ready, halves[ready % 3]);
      }
      filled += FillRow(halves[y / 2 % 3], halves[far % 3], y);
    }
    return filled;
  }

  int width_;
  int height_;
  std::span<Sample> rgba_;
  FloodOptions options_;
  int clear_ = 0;
  // What each stored number stands for.
  std::vector<float> values_;
  const SrgbBytes& srgb_ = SrgbBytes::Get();
};

}  // namespace

size_t Flood(Bitmap& bitmap, const FloodOptions& options) {
  return Flooder<uint8_t>(bitmap.width, bitmap.height, bitmap.rgba, options).Run();
}

size_t Flood(int width, int height, std::span<uint16_t> rgba, const FloodOptions& options) {
  return Flooder<uint16_t>(width, height, rgba, options).Run();
}

}  // namespace squall
