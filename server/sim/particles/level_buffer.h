// What all emitters' programs share: the vorticals and the height map.
#pragma once

#include <memory>
#include <vector>

#include "common/level/terrain.h"
#include "common/particles/operation.h"
#include "server/compute/compute.h"

namespace squall {

struct Vortical {
  glm::dvec3 position{0};
  float radius = 1;
  glm::vec3 axis{0};  // 1 long, or 0.
  glm::vec3 wind{0};
};

// Its layout is in shaders/sim/particles/layout.glsl.
class LevelBuffer {
 public:
  explicit LevelBuffer(Compute& compute) : compute_(compute) {}

  // The terrain may be null. Call it before the rest.
  absl::Status SetTerrain(const std::shared_ptr<const Terrain>& terrain);
  // At most kMostVorticals. Each is listed in the cells that it touches, so that a particle tries
  // only a few. With `most_cells` at 1, it tries them all.
  void SetVorticals(std::span<const Vortical> vorticals,
                    int most_cells = kernel::kMostVorticalCells);

  // For an emitter whose positions count from `anchor`.
  void Describe(const glm::dvec3& anchor, kernel::ProgramParams& params) const;
  Buffer* buffer() const { return buffer_.get(); }

 private:
  // Returns false if the lists would be too long.
  bool CountEntries(std::span<const Vortical> vorticals);
  template <typename Visit>
  void EachCellOf(const Vortical& vortical, Visit visit) const;

  Compute& compute_;
  std::unique_ptr<Buffer> buffer_;
  std::shared_ptr<const Terrain> terrain_;
  std::vector<uint32_t> words_;
  int starts_at_ = 0;
  glm::dvec3 corner_{0};
  double cell_size_ = 1;
  glm::ivec3 cells_{0};
};

}  // namespace squall
