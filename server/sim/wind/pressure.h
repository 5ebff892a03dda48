#pragma once

#include <memory>
#include <span>

#include "common/base/status.h"
#include "server/compute/compute.h"
#include "server/sim/wind/air_settings.h"
#include "server/sim/wind/kernels.h"

namespace squall {

// The volume's pressure: its buffers and passes. shaders/sim/wind/pressure.glsl has its units.
class Pressure {
 public:
  static absl::StatusOr<std::unique_ptr<Pressure>> Create(Compute& compute,
                                                          const kernel::Grid& grid);

  // For the motors' kernel.
  Buffer* buffer() const { return pressure_.get(); }
  void Shift(const glm::ivec3& by);
  // The wind carries it, and it then pushes the wind.
  void Step(const AirSettings& air, Buffer& wind, Buffer& resistances);
  void Restore(std::span<const int32_t> units) { compute_.Write<int32_t>(*pressure_, units); }

  // Call the first before the back end's Finish, and the second after. With `may_rest`, pressure
  // that is faint everywhere is let go, which rounding would otherwise keep for ever.
  void StartReading() { read_ = compute_.Read<int32_t>(*pressure_); }
  void FinishReading(bool may_rest);

  // Empty at rest. Good until it next changes.
  std::span<const int32_t> cells() const { return cells_; }
  uint64_t checksum() const { return checksum_; }

 private:
  Pressure(Compute& compute, const kernel::Grid& grid) : compute_(compute), grid_(grid) {}

  Compute& compute_;
  const kernel::Grid grid_;
  std::unique_ptr<Buffer> pressure_;
  std::unique_ptr<Buffer> spare_;
  std::span<const int32_t> read_;
  std::span<const int32_t> cells_;
  uint64_t checksum_ = 0;
};

}  // namespace squall
