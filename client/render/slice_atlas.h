// Colours a frame's slices, and packs them into one image.
#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <vector>

#include "client/render/view_options.h"
#include "common/assets/bitmap.h"

namespace squall::v1 {
class Frame;
}  // namespace squall::v1

namespace squall::render {

// As shaders/render/slice.vert reads it, relative to the camera.
struct SliceQuad {
  glm::vec3 corner;
  glm::vec3 across;
  glm::vec3 along;
  glm::vec4 texels;  // Where its cells start in the atlas, and how many there are.
};

struct SliceAtlas {
  // Alpha is premultiplied. It is never empty, since some drivers need every binding filled.
  Bitmap cells{1, 1, {0, 0, 0, 0}};
  std::vector<SliceQuad> quads;  // Farthest first.
};

// Display values and opacity for a wind in m/s; not premultiplied. A legend can use it too.
glm::vec4 SliceColor(const glm::vec3& wind, const ViewOptions& options);

// Leaves out a slice that does not fit the frame's volume.
SliceAtlas BuildSliceAtlas(const v1::Frame& frame, const ViewOptions& options,
                           const glm::dvec3& eye);

}  // namespace squall::render
