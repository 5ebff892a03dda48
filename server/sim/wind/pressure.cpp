#include "server/sim/wind/pressure.h"

#include <algorithm>
#include <cmath>

namespace squall {
namespace {

// Of a pressure wave, in m/s. Sound's own would need hundreds of passes, and cross the volume
// unseen.
constexpr double kWaveSpeed = 20;
constexpr double kMostWaveCells = 0.35;  // In a step. Past this it would be unstable.
constexpr int kMostFlowPasses = 8;
constexpr int kFaintPressure = kernel::kRestingPressure / 1000;

}  // namespace

absl::StatusOr<std::unique_ptr<Pressure>> Pressure::Create(Compute& compute,
                                                           const kernel::Grid& grid) {
  std::unique_ptr<Pressure> pressure(new Pressure(compute, grid));
  const size_t bytes = sizeof(int32_t) * grid.cells.x * grid.cells.y * grid.cells.z;
  ASSIGN_OR_RETURN(pressure->pressure_, compute.CreateBuffer(bytes));
  ASSIGN_OR_RETURN(pressure->spare_, compute.CreateBuffer(bytes));
  return pressure;
}

void Pressure::Shift(const glm::ivec3& by) {
  compute_.Dispatch(kernel::kWindPressureShift, kernel::ShiftParams{grid_, by},
                    {pressure_.get(), spare_.get()}, grid_.cells);
  std::swap(pressure_, spare_);
}

void Pressure::Step(const AirSettings& air, Buffer& wind, Buffer& resistances) {
  const double cells_per_speed = air.seconds / air.cell_size;
  const double wave_speed = std::min(kWaveSpeed, kMostWaveCells / cells_per_speed);
  // The floor is shut, so the ambient wind carries it only along that.
  const glm::dvec3 ambient(air.ambient.x, 0, air.ambient.z);
  const double fastest = wave_speed + std::max(std::abs(ambient.x), std::abs(ambient.z));
  const double passes = std::clamp<double>(
      std::ceil(fastest * cells_per_speed / kernel::kMostCarried), 1, kMostFlowPasses);
  // A little diffusion keeps alternate cells from drifting apart.
  const double diffused =
      std::max(air.diffusion * cells_per_speed / air.cell_size, wave_speed * cells_per_speed / 20);
  const glm::vec3 drift = ambient * (cells_per_speed / passes);
  const kernel::PressureFlowParams flow{
      {grid_,
       {kernel::FlushTiny(drift.x), 0, kernel::FlushTiny(drift.z)},
       static_cast<float>(cells_per_speed / passes * kernel::kSpeedPerUnit)},
      std::min(static_cast<float>(diffused / passes), kernel::kMostDiffused)};
  for (int pass = 0; pass < passes; ++pass) {
    compute_.Dispatch(kernel::kWindPressureFlow, flow,
                      {pressure_.get(), &wind, &resistances, spare_.get()}, grid_.cells);
    std::swap(pressure_, spare_);
  }
  const double gain = wave_speed * wave_speed * cells_per_speed / 2 * kernel::kUnitsPerSpeed /
                      kernel::kRestingPressure;
  compute_.Dispatch(kernel::kWindPressurePush,
                    kernel::PressurePushParams{grid_, static_cast<float>(gain)},
                    {pressure_.get(), &resistances, &wind}, grid_.cells);
}

void Pressure::FinishReading(bool may_rest) {
  int most = 0;
  glm::uvec2 sum(0);
  for (size_t i = 0; i < read_.size(); ++i) {
    most = std::max(most, std::abs(read_[i]));
    sum += kernel::ChecksumTerm(i, read_[i]);
  }
  const bool rests = most <= (may_rest ? kFaintPressure : 0);
  if (rests && most > 0) compute_.Clear(*pressure_);
  cells_ = rests ? read_.first(0) : read_;
  checksum_ = rests ? 0 : uint64_t{sum.y} << 32 | sum.x;
}

}  // namespace squall
