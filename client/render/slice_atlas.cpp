#include "client/render/slice_atlas.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "client/render/placement.h"
#include "client/render/srgb.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {
namespace {

constexpr size_t kMostSlices = 64;
constexpr uint32_t kMostSliceSide = 256;
constexpr size_t kAtlasColumns = 8;

// Indices of the world's axes.
struct SliceAxes {
  int normal;
  int across;
  int along;
};

SliceAxes AxesOfSlice(const v1::Slice& slice) {
  if (slice.axis() == v1::AXIS_X) return {0, 1, 2};
  return slice.axis() == v1::AXIS_Y ? SliceAxes{1, 0, 2} : SliceAxes{2, 0, 1};
}

bool FitsVolume(const v1::Slice& slice, const v1::VolumeBox& volume) {
  if (slice.axis() < v1::AXIS_X || slice.axis() > v1::AXIS_Z) return false;
  const glm::uvec3 cells(volume.cells_x(), volume.cells_y(), volume.cells_z());
  const SliceAxes axes = AxesOfSlice(slice);
  return slice.layer() < cells[axes.normal] && slice.width() == cells[axes.across] &&
         slice.height() == cells[axes.along] &&
         std::max(slice.width(), slice.height()) <= kMostSliceSide && slice.wind_size() > 0 &&
         static_cast<uint32_t>(slice.wind_size()) == 3 * slice.width() * slice.height();
}

SliceQuad PlaceSlice(const v1::Slice& slice, const v1::VolumeBox& volume, const glm::dvec3& eye,
                     const glm::uvec2& first_texel) {
  const SliceAxes axes = AxesOfSlice(slice);
  const glm::dmat3 cell(volume.cell_size());
  return {.corner = ToVector(volume.origin()) - eye + cell[axes.normal] * (slice.layer() + 0.5),
          .across = cell[axes.across] * static_cast<double>(slice.width()),
          .along = cell[axes.along] * static_cast<double>(slice.height()),
          .texels = {first_texel, slice.width(), slice.height()}};
}

void PaintSlice(const v1::Slice& slice, const ViewOptions& options, const glm::uvec2& first_texel,
                Bitmap& atlas) {
  const float* wind = slice.wind().data();
  for (size_t y = 0; y < slice.height(); ++y) {
    for (size_t x = 0; x < slice.width(); ++x, wind += 3) {
      const glm::vec4 color = SliceColor({wind[0], wind[1], wind[2]}, options);
      const glm::u8vec4 texel = ToBytes({glm::vec3(color) * color.a, color.a});
      const size_t index = (first_texel.y + y) * atlas.width + first_texel.x + x;
      std::memcpy(&atlas.rgba[4 * index], &texel, sizeof(texel));
    }
  }
}

float DistanceToPlane(const SliceQuad& quad) {
  return std::abs(glm::dot(quad.corner, glm::normalize(glm::cross(quad.across, quad.along))));
}

}  // namespace

glm::vec4 SliceColor(const glm::vec3& wind, const ViewOptions& options) {
  constexpr float kFullyShownShare = 0.5F;
  const glm::vec3 share = wind / std::max(options.slice_range, 1e-6F);
  const float strength = glm::length(share);
  if (!std::isfinite(strength)) return glm::vec4(0);
  const glm::vec3 color = options.slice_coloring == SliceColoring::kDirection
                              ? 0.5F + 0.5F * glm::clamp(share, -1.0F, 1.0F)
                              : glm::vec3(std::min(strength, 1.0F), 0, 0);
  const float hidden = 1 - std::min(strength / kFullyShownShare, 1.0F);
  return {color, glm::mix(options.slice_opacity, options.slice_still_opacity, hidden * hidden)};
}

SliceAtlas BuildSliceAtlas(const v1::Frame& frame, const ViewOptions& options,
                           const glm::dvec3& eye) {
  std::vector<const v1::Slice*> slices;
  glm::uvec2 tile(0);
  for (int i = 0; i < std::min(frame.slices_size(), options.slice_count); ++i) {
    const v1::Slice& slice = frame.slices(i);
    if (slices.size() == kMostSlices || !FitsVolume(slice, frame.volume())) continue;
    slices.push_back(&slice);
    tile = glm::max(tile, glm::uvec2(slice.width(), slice.height()));
  }
  if (slices.empty() || !options.slices || !(frame.volume().cell_size() > 0)) return {};

  SliceAtlas atlas;
  atlas.cells.width = static_cast<int>(tile.x * std::min(slices.size(), kAtlasColumns));
  atlas.cells.height = static_cast<int>(tile.y * ((slices.size() - 1) / kAtlasColumns + 1));
  atlas.cells.rgba.resize(size_t{4} * atlas.cells.width * atlas.cells.height);
  for (size_t i = 0; i < slices.size(); ++i) {
    const glm::uvec2 first_texel = tile * glm::uvec2(i % kAtlasColumns, i / kAtlasColumns);
    PaintSlice(*slices[i], options, first_texel, atlas.cells);
    atlas.quads.push_back(PlaceSlice(*slices[i], frame.volume(), eye, first_texel));
  }
  std::ranges::stable_sort(atlas.quads, std::greater(), DistanceToPlane);
  return atlas;
}

}  // namespace squall::render
