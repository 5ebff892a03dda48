#include "server/sim/wind/wind_views.h"

#include <algorithm>
#include <vector>

namespace squall {

v1::Slice CutSlice(const WindField& field, const v1::SliceChoice& choice) {
  const VolumeBox& box = field.box();
  const int across = choice.axis() == v1::AXIS_X ? 0 : choice.axis() == v1::AXIS_Z ? 2 : 1;
  const int along_row = across == 0 ? 1 : 0;
  const int along_column = across == 2 ? 1 : 2;
  const double wanted = box.ToCells(glm::dvec3(choice.position()))[across];
  // Written so that a NaN picks the first layer.
  const int layer = wanted > 0 ? static_cast<int>(std::min(wanted, box.cells[across] - 1.0)) : 0;
  const int width = box.cells[along_row];
  const int height = box.cells[along_column];

  v1::Slice slice;
  slice.set_axis(static_cast<v1::Axis>(v1::AXIS_X + across));
  slice.set_layer(std::max(layer, 0));
  slice.set_width(width);
  slice.set_height(height);
  slice.mutable_wind()->Resize(3 * width * height, 0);
  if (field.cells().empty()) return slice;

  const glm::ivec3 stride(1, box.cells.x, box.cells.x * box.cells.y);
  float* out = slice.mutable_wind()->mutable_data();
  for (int row = 0; row < height; ++row) {
    const int first = layer * stride[across] + row * stride[along_column];
    for (int column = 0; column < width; ++column) {
      const glm::vec4& cell = field.cells()[first + column * stride[along_row]];
      *out++ = cell.x;
      *out++ = cell.y;
      *out++ = cell.z;
    }
  }
  return slice;
}

void AddWindViews(const WindField& field, const v1::Subscription& subscription, v1::Frame& frame) {
  constexpr size_t kMostCells = 1 << 18;
  for (const v1::SliceChoice& choice : subscription.slices()) {
    *frame.add_slices() = CutSlice(field, choice);
  }
  const VolumeBox& box = field.box();
  const auto stride = static_cast<int>((box.cell_count() - 1) / kMostCells + 1);
  for (int layer = stride / 2; subscription.volume() && layer < box.cells.y; layer += stride) {
    v1::SliceChoice choice;
    choice.set_position(box.origin().y + (layer + 0.5) * box.cell_size);
    *frame.add_slices() = CutSlice(field, choice);
  }

  std::vector<glm::dvec3> points;
  for (const v1::Vec3& point : subscription.points())
    points.emplace_back(point.x(), point.y(), point.z());
  for (const v1::SampleGrid& grid : subscription.grids()) {
    const glm::dvec3 first(grid.first().x(), grid.first().y(), grid.first().z());
    const uint32_t layer = grid.count_x() * grid.count_y();
    for (uint32_t i = 0; i < layer * grid.count_z(); ++i) {
      const glm::dvec3 steps(i % grid.count_x(), i % layer / grid.count_x(), i / layer);
      points.push_back(first + steps * grid.spacing());
    }
  }
  if (points.empty()) return;
  std::vector<glm::vec3> winds(points.size());
  field.Sample(points, winds);
  for (const glm::vec3& wind : winds) frame.mutable_samples()->Add(&wind.x, &wind.x + 3);
}

}  // namespace squall
