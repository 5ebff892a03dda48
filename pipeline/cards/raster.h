// An orthographic camera, and triangles as it sees them.
#pragma once

#include <algorithm>
#include <glm/common.hpp>

#include "pipeline/cards/subject.h"

namespace squall::cards {

struct View {
  // Level, and seen from `toward`, which is 1 long. It is yet to be framed.
  static View From(const glm::vec3& toward) {
    const glm::vec3 level(toward.z, 0, -toward.x);
    const glm::vec3 right = glm::length(level) > 1e-4F ? glm::normalize(level) : glm::vec3(1, 0, 0);
    return {right, glm::cross(right, toward), toward};
  }

  // Along `right` and `down`.
  glm::vec2 Flatten(const glm::vec3& place) const {
    return {glm::dot(place, right), glm::dot(place, down)};
  }
  glm::vec2 PixelOf(const glm::vec3& place) const {
    return (Flatten(place) - low) * (glm::vec2(pixels) / (high - low));
  }
  size_t count() const { return static_cast<size_t>(pixels.x) * pixels.y; }

  glm::vec3 right{1, 0, 0};
  glm::vec3 down{0, -1, 0};
  glm::vec3 toward{0, 0, 1};
  // What is in the picture, as Flatten gives it.
  glm::vec2 low{0};
  glm::vec2 high{1};
  glm::ivec2 pixels{1};
};

// Where in a pixel the nth of `count` samples lies. Each has a row and a column of its own. The
// count is a square.
inline glm::vec2 SampleOffset(int n, int count) {
  int side = 1;
  while (side * side < count) ++side;
  const int row = n / side, column = n % side;
  return (glm::vec2(column * side + row, row * side + side - 1 - column) + 0.5F) /
         static_cast<float>(count);
}

class FlatPatch {
 public:
  FlatPatch(const Patch& patch, const View& view) : pixels_(view.pixels) {
    first_ = view.PixelOf(patch.corners[0]);
    const glm::vec2 b = view.PixelOf(patch.corners[1]), c = view.PixelOf(patch.corners[2]);
    const glm::vec2 ab = b - first_, ac = c - first_;
    const float twice_area = ab.x * ac.y - ab.y * ac.x;
    if (std::abs(twice_area) < 1e-9F) return;
    low_ = glm::max(glm::min(first_, glm::min(b, c)), glm::vec2(0));
    high_ = glm::min(glm::max(first_, glm::max(b, c)), glm::vec2(view.pixels));
    per_x_ = glm::vec2(ac.y, -ab.y) / twice_area;
    per_y_ = glm::vec2(-ac.x, ab.x) / twice_area;
  }

  // Calls `visit(pixel, within)` for each pixel whose sample at `offset` is in the patch. `within`
  // holds the weights of the patch's second and third corners.
  template <typename Visit>
  void ForEachSample(const glm::vec2& offset, Visit visit) const {
    if (low_.x > high_.x || low_.y > high_.y) return;
    const glm::ivec2 begin(low_ - offset + 0.9999F);
    const glm::ivec2 end = glm::min(glm::ivec2(high_ - offset + 1.0F), pixels_);
    for (int y = begin.y; y < end.y; ++y) {
      const glm::vec2 row = per_y_ * (static_cast<float>(y) + offset.y - first_.y);
      const auto within_at = [&](int x) {
        return row + per_x_ * (static_cast<float>(x) + offset.x - first_.x);
      };
      const auto [from, to] = end.x - begin.x > kNarrow ? Span(within_at(0), begin.x, end.x)
                                                        : std::pair(begin.x, end.x);
      for (int x = from; x < to; ++x) {
        const glm::vec2 within = within_at(x);
        if (std::min(std::min(within.x, within.y), 1 - within.x - within.y) < -kSeam) continue;
        visit(static_cast<size_t>(y) * pixels_.x + x, within);
      }
    }
  }

  // A quick way to pass over what is hidden: whether it spans few pixels, which all pass `test`.
  template <typename Test>
  bool IsSmallAndAll(Test test) const {
    if (low_.x > high_.x || low_.y > high_.y) return true;
    const glm::ivec2 first(low_), last = glm::min(glm::ivec2(high_), pixels_ - 1);
    if (last.x - first.x > 2 * kNarrow) return false;
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        if (!test(static_cast<size_t>(y) * pixels_.x + x)) return false;
      }
    }
    return true;
  }

 private:
  static constexpr float kSeam = 1e-4F;  // Rounding must leave no gap between neighbours.
  static constexpr int kNarrow = 6;

  // Narrows a range of columns to those of one row that may be inside. `start` is for column 0.
  std::pair<int, int> Span(const glm::vec2& start, int begin, int end) const {
    const glm::vec3 weights(start, 1 - start.x - start.y), rates(per_x_, -per_x_.x - per_x_.y);
    auto from = static_cast<float>(begin), to = static_cast<float>(end);
    for (int k = 0; k < 3; ++k) {
      if (rates[k] > 0) from = std::max(from, (-kSeam - weights[k]) / rates[k]);
      if (rates[k] < 0) to = std::min(to, (-kSeam - weights[k]) / rates[k] + 1.01F);
    }
    return from < to ? std::pair(static_cast<int>(from), static_cast<int>(to)) : std::pair(0, 0);
  }

  glm::ivec2 pixels_;
  glm::vec2 first_{0};
  glm::vec2 low_{1};
  glm::vec2 high_{0};
  glm::vec2 per_x_{0};
  glm::vec2 per_y_{0};
};

}  // namespace squall::cards
