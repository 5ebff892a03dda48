#include "pipeline/export/vector_field.h"

#include <algorithm>
#include <bit>
#include <iterator>

namespace squall {
namespace {

const glm::vec3& WindInCell(const VectorField& field, int x, int y, int z) {
  return field.winds[x + field.cells.x * (y + field.cells.y * z)];
}

}  // namespace

absl::StatusOr<std::string> WriteFga(const VectorField& field) {
  constexpr int kMostFgaCells = 128;
  const glm::ivec3& cells = field.cells;
  if (std::max({cells.x, cells.y, cells.z}) > kMostFgaCells) {
    return BadInput("the volume has {}x{}x{} cells, and Unreal takes {} a side at most", cells.x,
                    cells.y, cells.z, kMostFgaCells);
  }
  std::string text = fmt::format("{},{},{},\n", cells.x, cells.z, cells.y);
  const auto add = [&](const glm::dvec3& ours) {
    fmt::format_to(std::back_inserter(text), "{:.3f},{:.3f},{:.3f},\n", 100 * ours.x, 100 * ours.z,
                   100 * ours.y);
  };
  add(field.origin);
  add(field.origin + glm::dvec3(cells) * field.cell_size);
  for (int y = 0; y < cells.y; ++y) {
    for (int z = 0; z < cells.z; ++z) {
      for (int x = 0; x < cells.x; ++x) add(WindInCell(field, x, y, z));
    }
  }
  text.pop_back();  // Its reader takes whatever follows the last comma for one more number.
  return text;
}

std::string WriteVf(const VectorField& field) {
  static_assert(std::endian::native == std::endian::little);
  std::string bytes = "VF_V";
  const auto add = [&](const auto& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof(value));
  };
  add(glm::vec<3, uint16_t>(field.cells));
  for (int z = 0; z < field.cells.z; ++z) {
    for (int y = 0; y < field.cells.y; ++y) {
      for (int x = field.cells.x - 1; x >= 0; --x)
        add(WindInCell(field, x, y, z) * glm::vec3(-1, 1, 1));
    }
  }
  return bytes;
}

}  // namespace squall
