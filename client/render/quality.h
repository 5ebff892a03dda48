#pragma once

#include <cstdint>

namespace squall::render {

struct Quality {
  // Pixels shaded along each side for one that is shown, up to 2. Outlines are always sharp.
  float resolution = 1;
  // Texels along the side of the sun's shadow map, up to 4096; 0 for no shadows.
  uint32_t shadow_texels = 1024;
  bool antialias = true;
  // Filters shadows widely, which hides their texels close up.
  bool soft_shadows = false;
  // Lays down the models' depth first, so that each pixel is shaded once. Without it the G-buffer
  // pass writes depth: the same picture, and sooner where triangles cost more than pixels.
  bool depth_prepass = true;
  // If those in view have more, the farthest instances are left out. 0 draws them all.
  uint64_t most_triangles = 0;
  // Half of the grass's blades are left at this distance, a tenth at three times it, and so on.
  float grass_metres = 14;
  // Past this many, up to 2^20, the whole field is thinned.
  uint32_t most_blades = 1 << 18;

  bool operator==(const Quality&) const = default;
};

// Every pixel shaded, with shadows and anti-aliasing.
inline constexpr Quality kFullQuality;

// For pictures that are looked at one by one.
inline constexpr Quality kStillQuality{.resolution = 2,
                                       .shadow_texels = 4096,
                                       .soft_shadows = true,
                                       .grass_metres = 22,
                                       .most_blades = 1 << 19};

}  // namespace squall::render
