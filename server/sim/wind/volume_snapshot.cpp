#include "server/sim/wind/volume_snapshot.h"

#include <algorithm>

namespace squall {

VolumeSnapshot::VolumeSnapshot(const WindField& field)
    : box_(field.box()), cells_(field.cells().begin(), field.cells().end()) {}

v1::Slice VolumeSnapshot::Cut(const v1::SliceChoice& choice) const {
  return CutSlice(WindField({}, box_, cells_), choice);
}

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

}  // namespace squall
