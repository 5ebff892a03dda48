#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <memory>
#include <span>
#include <vector>

#include "server/compute/compute.h"
#include "server/sim/wind/kernels.h"
#include "server/sim/wind/motor_stamp.h"

namespace squall {

// What the air does in one step.
struct AirSettings {
  double seconds = 1.0 / 60;
  double cell_size = 1;  // m
  double diffusion = 1;  // m²/s
  int diffusion_iterations = 5;
  double decay = 0.5;     // 1/s
  glm::dvec3 ambient{0};  // The mean wind, which carries the dynamic wind along, in m/s.
};

// The dynamic wind: its buffers on a back end, and the order of the passes over them. It knows
// nothing of the scene or of where it stands. The Compute must outlive it.
class Volume {
 public:
  // In still air. `cells` must be within the scene's limits.
  static absl::StatusOr<std::unique_ptr<Volume>> Create(Compute& compute, const glm::ivec3& cells);

  // Moves the volume by whole cells. The wind stays where it is in the world.
  absl::Status Shift(const glm::ivec3& by);

  // Shifts, then steps the air. The motors are placed for where the volume then stands, and act in
  // their order.
  absl::Status Step(const AirSettings& air, const glm::ivec3& shift,
                    std::span<const PlacedStamp> motors);

  // The whole state, in 1/65536 m/s: every cell's x, then every y, then every z.
  std::vector<int32_t> Save() const;
  absl::Status Restore(std::span<const int32_t> units);

  // As WindField takes them; empty in still air. Good until the volume next changes.
  std::span<const glm::vec4> cells() const { return cells_; }

  // 0 in still air.
  uint64_t checksum() const { return checksum_; }

 private:
  Volume(Compute& compute, const glm::ivec3& cells);

  bool still() const { return cells_.empty(); }
  void MoveCells(const glm::ivec3& by);
  void Diffuse(const AirSettings& air);
  absl::Status ApplyMotors(std::span<const PlacedStamp> motors);
  void Advect(const AirSettings& air);
  absl::Status DecayAndExport(float keep);

  Compute& compute_;
  kernel::Grid grid_;
  std::unique_ptr<Buffer> wind_;
  std::unique_ptr<Buffer> spare_;  // Takes a pass's result, then changes places with wind_.
  std::unique_ptr<Buffer> demand_;
  std::unique_ptr<Buffer> offers_;
  std::unique_ptr<Buffer> exported_;
  std::unique_ptr<Buffer> sums_;
  std::unique_ptr<Buffer> motors_;  // Made when first needed.
  std::span<const glm::vec4> cells_;
  uint64_t checksum_ = 0;
};

}  // namespace squall
