#include "client/render/frame_wind.h"

#include <algorithm>
#include <glm/common.hpp>

#include "common/scene/schema.h"

namespace squall::render {
namespace {

// 3 MiB in every frame.
constexpr int kMostStreamedCells = 1 << 18;
constexpr uint32_t kMostCellsAlong = 256;

int CellCount(const CellGrid& grid) { return grid.cells.x * grid.cells.y * grid.cells.z; }

}  // namespace

CellGrid::CellGrid(const v1::VolumeBox& box)
    : origin(ToVector(box.origin())),
      cell_size(box.cell_size() > 0 ? box.cell_size() : 1),
      cells(glm::clamp(glm::uvec3(box.cells_x(), box.cells_y(), box.cells_z()), 1U,
                       kMostCellsAlong)) {}

glm::dvec3 CellGrid::CenterOf(const glm::ivec3& cell) const {
  return origin + (glm::dvec3(cell) + 0.5) * cell_size;
}

int CellGrid::LayerAt(int axis, double position) const {
  return static_cast<int>(
      std::clamp((position - origin[axis]) / cell_size, 0.0, cells[axis] - 1.0));
}

v1::SliceChoice CellGrid::Choose(int axis, int layer) const {
  v1::SliceChoice choice;
  choice.set_axis(static_cast<v1::Axis>(v1::AXIS_X + axis));
  choice.set_position(CenterOf(glm::ivec3(layer))[axis]);
  return choice;
}

bool CellGrid::Fits(const v1::Slice& slice) const {
  const int axis = AxisOf(slice);
  if (axis < 0 || axis > 2) return false;
  const glm::ivec2 across = AxesAcross(axis);
  const glm::uvec3 size(cells);
  return slice.layer() < size[axis] && slice.width() == size[across.x] &&
         slice.height() == size[across.y] &&
         slice.wind_size() == 3 * cells[across.x] * cells[across.y];
}

glm::ivec2 AxesAcross(int axis) { return {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2}; }

glm::vec3 WindInSlice(const v1::Slice& slice, int column, int row) {
  const float* const wind = slice.wind().data() + 3 * (row * slice.width() + column);
  return {wind[0], wind[1], wind[2]};
}

bool CanStreamWhole(const CellGrid& grid) { return CellCount(grid) <= kMostStreamedCells; }

FrameWind::FrameWind(const v1::Frame& frame, Surroundings surroundings)
    : grid_(frame.volume()),
      surroundings_(std::move(surroundings)),
      ambient_(AmbientAround(surroundings_.weather.ambient, grid_.origin)) {
  if (CellCount(grid_) > kMostStreamedCells) return;
  for (const v1::Slice& slice : frame.slices()) {
    if (grid_.Fits(slice)) Add(slice);
  }
}

void FrameWind::Add(const v1::Slice& slice) {
  cells_.resize(CellCount(grid_), glm::vec4(0));
  const glm::ivec3 strides(1, grid_.cells.x, grid_.cells.x * grid_.cells.y);
  const glm::ivec2 across = AxesAcross(AxisOf(slice));
  const int first = static_cast<int>(slice.layer()) * strides[AxisOf(slice)];
  for (int row = 0; row < grid_.cells[across.y]; ++row) {
    for (int column = 0; column < grid_.cells[across.x]; ++column) {
      cells_[first + row * strides[across.y] + column * strides[across.x]] =
          glm::vec4(WindInSlice(slice, column, row), 0);
    }
  }
}

glm::vec3 FrameWind::At(const glm::dvec3& point) const {
  using kernel::Lerp;
  using kernel::vec3;
  const vec3 offset(point - grid_.origin);
  const vec3 in_cells = offset / static_cast<float>(grid_.cell_size);
  const float fade = kernel::VolumeFade(in_cells, grid_.cells);
  const vec3 ambient = surroundings_.ShapeAmbient(point, kernel::AmbientWind(ambient_, offset)) +
                       surroundings_.FarWind(point, fade);
  if (cells_.empty() || !(fade > 0)) return ambient;
  const kernel::VolumeTaps taps = kernel::FindVolumeTaps(in_cells, grid_.cells);
  return ambient + BLEND_VOLUME(cells_, taps) * fade;
}

}  // namespace squall::render
