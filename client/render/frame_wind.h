// The wind as a client can work it out from a frame.
#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <vector>

#include "common/level/surroundings.h"
#include "common/math/ambient.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {

// A frame's volume. Axes are numbered 0 to 2.
struct CellGrid {
  explicit CellGrid(const v1::VolumeBox& box);

  glm::dvec3 CenterOf(const glm::ivec3& cell) const;
  // The layer across `axis` that holds the position, or the nearest.
  int LayerAt(int axis, double position) const;
  v1::SliceChoice Choose(int axis, int layer) const;
  // Whether the slice has a layer of this volume, and so is safe to index.
  bool Fits(const v1::Slice& slice) const;

  glm::dvec3 origin;
  double cell_size;
  glm::ivec3 cells;
};

inline int AxisOf(const v1::Slice& slice) { return slice.axis() - v1::AXIS_X; }
// The axes along a slice's width and its height.
glm::ivec2 AxesAcross(int axis);
glm::vec3 WindInSlice(const v1::Slice& slice, int column, int row);

// Whether a subscription to the volume brings every layer of it.
bool CanStreamWhole(const CellGrid& grid);

// Samples as receivers do. Where the frame has no slice, there is only the ambient wind.
class FrameWind {
 public:
  FrameWind(const v1::Frame& frame, Surroundings surroundings);

  const CellGrid& grid() const { return grid_; }
  // Ambient plus dynamic, in m/s.
  glm::vec3 At(const glm::dvec3& point) const;
  // Dynamic only. Empty if the frame has no slices; otherwise x runs fastest and z slowest.
  const std::vector<glm::vec4>& cells() const { return cells_; }

 private:
  void Add(const v1::Slice& slice);

  CellGrid grid_;
  Surroundings surroundings_;
  kernel::LocalAmbient ambient_;
  std::vector<glm::vec4> cells_;
};

}  // namespace squall::render
