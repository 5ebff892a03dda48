#include "pipeline/builtin/canvas.h"

#include "common/assets/bitmap.h"
#include "pipeline/builtin/numbers.h"

namespace squall::builtin {

Canvas::Canvas(int tile_width, int height, int tiles, const glm::vec3& clear_color)
    : tile_width_(tile_width),
      width_(tile_width * tiles),
      height_(height),
      texels_(static_cast<size_t>(width_) * height, glm::vec4(clear_color, 0)) {}

template <typename Shade>
void Canvas::PaintAlong(glm::vec2 from, glm::vec2 to, float reach, Shade shade) {
  const auto scale = static_cast<float>(height_);
  const glm::vec2 middle(static_cast<float>(tile_width_) / 2, 0);
  const glm::ivec2 low = glm::max(glm::ivec2((glm::min(from, to) - reach) * scale + middle) - 1, 0);
  const glm::ivec2 high = glm::min(glm::ivec2((glm::max(from, to) + reach) * scale + middle) + 1,
                                   glm::ivec2(tile_width_, height_) - 1);
  const float length = glm::distance(from, to);
  const glm::vec2 forward = (to - from) / length;
  for (int y = low.y; y <= high.y; ++y) {
    for (int x = low.x; x <= high.x; ++x) {
      const glm::vec2 offset = (glm::vec2(x, y) + 0.5F - middle) / scale - from;
      const glm::vec4 ink =
          shade(glm::dot(offset, forward) / length, offset.x * forward.y - offset.y * forward.x);
      const float cover = std::min(ink.a * scale + 0.5F, 1.0F);
      if (cover <= 0) continue;
      glm::vec4& texel = texels_[(height_ - 1 - y) * width_ + tile_ * tile_width_ + x];
      const float alpha = cover + texel.a * (1 - cover);
      texel = {glm::mix(glm::vec3(texel), glm::vec3(ink), cover / alpha), alpha};
    }
  }
}

void Canvas::Stroke(glm::vec2 from, glm::vec2 to, float from_radius, float to_radius,
                    const glm::vec3& from_color, const glm::vec3& to_color) {
  const float length = glm::distance(from, to);
  PaintAlong(from, to, std::max(from_radius, to_radius), [&](float along, float across) {
    const float t = std::clamp(along, 0.0F, 1.0F);
    const float distance = glm::length(glm::vec2((along - t) * length, across));
    return glm::vec4(glm::mix(from_color, to_color, t),
                     glm::mix(from_radius, to_radius, t) - distance);
  });
}

void Canvas::Leaf(glm::vec2 base, glm::vec2 tip, float width, const glm::vec3& color) {
  const float length = glm::distance(base, tip);
  const float reach = width * length / 2;
  PaintAlong(base, tip, reach, [&](float t, float across) {
    if (t <= 0 || t >= 1) return glm::vec4(color, -1);
    const float half_width = 2.6F * reach * std::sqrt(t) * (1 - t);  // Widest a third of the way.
    const float out = std::abs(across) / reach;
    const float midrib = 1 - std::min(out / 0.1F, 1.0F);
    const float vein = std::max(1 - 6 * std::abs(glm::fract(6 * t - 1.3F * out) - 0.5F), 0.0F);
    const float fold = across > 0 ? 1.05F : 0.93F;
    return glm::vec4(color * (fold * (0.9F + 0.15F * t) + 0.22F * midrib + 0.08F * vein),
                     half_width - std::abs(across));
  });
}

void Canvas::Fill(absl::FunctionRef<glm::vec3(glm::vec2)> color) {
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x) {
      texels_[y * width_ + x] = {color((glm::vec2(x, y) + 0.5F) / glm::vec2(width_, height_)), 1};
    }
  }
}

std::string Canvas::Png() const {
  Bitmap bitmap{width_, height_, {}};
  bitmap.rgba.reserve(4 * texels_.size());
  for (const glm::vec4& texel : texels_) {
    const glm::vec<4, uint8_t> bytes(glm::clamp(texel, 0.0F, 1.0F) * 255.0F + 0.5F);
    bitmap.rgba.insert(bitmap.rgba.end(), {bytes.r, bytes.g, bytes.b, bytes.a});
  }
  return EncodePng(bitmap);
}

glm::vec2 Heading(float degrees) { return {Sine(degrees), Cosine(degrees)}; }

}  // namespace squall::builtin
