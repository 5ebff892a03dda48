#pragma once

#include <absl/functional/function_ref.h>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <string>
#include <vector>

namespace squall::builtin {

// sRGB, as in 0xRRGGBB.
inline glm::vec3 Rgb(uint32_t hex) {
  return glm::vec3(hex >> 16, hex >> 8 & 0xFF, hex & 0xFF) / 255.0F;
}

// Paints a texture with smooth edges. It is a row of equal tiles, which are variants of one thing.
// In a tile, y runs from 0 at the bottom to 1 at the top, and x from the middle on the same scale.
class Canvas {
 public:
  // The colour shows nowhere, but filtering blends it into edges.
  Canvas(int tile_width, int height, int tiles, const glm::vec3& clear_color);

  void SelectTile(int tile) { tile_ = tile; }

  // A line with round ends, whose radius and colour change along it.
  void Stroke(glm::vec2 from, glm::vec2 to, float from_radius, float to_radius,
              const glm::vec3& from_color, const glm::vec3& to_color);

  // A pointed leaf with a midrib and veins. `width` is a share of its length.
  void Leaf(glm::vec2 base, glm::vec2 tip, float width, const glm::vec3& color);

  // Makes the whole canvas solid. `color` takes texture coordinates.
  void Fill(absl::FunctionRef<glm::vec3(glm::vec2)> color);

  std::string Png() const;

 private:
  // `shade` takes a point's share along the line and its distance across, and gives a colour and
  // how far inside the shape the point is.
  template <typename Shade>
  void PaintAlong(glm::vec2 from, glm::vec2 to, float reach, Shade shade);

  int tile_width_;
  int width_;
  int height_;
  int tile_ = 0;
  std::vector<glm::vec4> texels_;
};

// A unit vector on the canvas, turned that far to the right of straight up.
glm::vec2 Heading(float degrees);

}  // namespace squall::builtin
