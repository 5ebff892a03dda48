#include "server/sim/wind/volume.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <utility>

#include "common/base/status.h"

namespace squall {
namespace {

// Rows start on a cache line, and hold a whole number of the widest vectors.
constexpr int kRowAlignment = 16;

// A cell that gives each neighbour more than 1/6 blows up, and above 1/12 the finest pattern flips
// sign each pass. At 1/8 that pattern still halves.
constexpr double kMaxDiffusionShare = 1.0 / 8;
constexpr int kMaxDiffusionPasses = 64;

kernel::Grid GridOf(const glm::ivec3& cells) {
  kernel::Grid grid{.cells = cells};
  // One border serves as the end of a row and the start of the next, and likewise for layers.
  grid.row = (cells.x / kRowAlignment + 1) * kRowAlignment;
  grid.layer = grid.row * (cells.y + 1);
  grid.first = grid.layer + grid.row + kRowAlignment;
  grid.plane = grid.first + grid.layer * (cells.z + 1) + kRowAlignment;
  return grid;
}

size_t CountOfCells(const kernel::Grid& grid) {
  return static_cast<size_t>(grid.cells.x) * grid.cells.y * grid.cells.z;
}

}  // namespace

Volume::Volume(Compute& compute, const glm::ivec3& cells)
    : compute_(compute), grid_(GridOf(cells)) {}

absl::StatusOr<std::unique_ptr<Volume>> Volume::Create(Compute& compute, const glm::ivec3& cells) {
  std::unique_ptr<Volume> volume(new Volume(compute, cells));
  const size_t plane_bytes = volume->grid_.plane * sizeof(int32_t);
  ASSIGN_OR_RETURN(volume->wind_, compute.CreateBuffer(3 * plane_bytes));
  ASSIGN_OR_RETURN(volume->spare_, compute.CreateBuffer(3 * plane_bytes));
  ASSIGN_OR_RETURN(volume->offers_, compute.CreateBuffer(3 * plane_bytes));
  ASSIGN_OR_RETURN(volume->demand_, compute.CreateBuffer(plane_bytes));
  ASSIGN_OR_RETURN(volume->exported_,
                   compute.CreateBuffer(CountOfCells(volume->grid_) * sizeof(glm::vec4)));
  ASSIGN_OR_RETURN(volume->sums_, compute.CreateBuffer(kernel::kChecksumWords * sizeof(uint32_t)));
  return volume;
}

absl::Status Volume::Shift(const glm::ivec3& by) {
  if (still() || by == glm::ivec3(0)) return absl::OkStatus();
  MoveCells(by);
  return DecayAndExport(1);
}

absl::Status Volume::Step(const AirSettings& air, const glm::ivec3& shift,
                          std::span<const PlacedStamp> motors) {
  // Every pass but a motor's leaves still air as it is.
  if (still() && motors.empty()) return absl::OkStatus();
  if (!still()) {
    MoveCells(shift);
    Diffuse(air);
  }
  RETURN_IF_ERROR(ApplyMotors(motors));
  Advect(air);
  return DecayAndExport(kernel::Exp(static_cast<float>(-air.decay * air.seconds)));
}

void Volume::MoveCells(const glm::ivec3& by) {
  if (by == glm::ivec3(0)) return;
  const kernel::ShiftParams params{grid_, glm::clamp(by, -grid_.cells, grid_.cells)};
  compute_.Dispatch(kernel::kWindShift, params, {wind_.get(), spare_.get()}, grid_.cells);
  std::swap(wind_, spare_);
}

void Volume::Diffuse(const AirSettings& air) {
  const double total = air.diffusion * air.seconds / (air.cell_size * air.cell_size);
  if (total * kernel::kMaxUnits < 0.5) return;  // Every gift would round to 0.
  const double stable =
      std::min<double>(std::ceil(total / kMaxDiffusionShare), kMaxDiffusionPasses);
  const int passes = std::max(air.diffusion_iterations, static_cast<int>(stable));
  const kernel::DiffuseParams params{
      grid_, static_cast<float>(std::min(total / passes, kMaxDiffusionShare))};
  for (int pass = 0; pass < passes; ++pass) {
    compute_.Dispatch(kernel::kWindDiffuse, params, {wind_.get(), spare_.get()}, grid_.cells);
    std::swap(wind_, spare_);
  }
}

absl::Status Volume::ApplyMotors(std::span<const PlacedStamp> motors) {
  if (motors.empty()) return absl::OkStatus();
  std::vector<kernel::MotorStamp> stamps;
  stamps.reserve(motors.size());
  for (const PlacedStamp& motor : motors) stamps.push_back(motor.stamp);
  const size_t bytes = std::span(stamps).size_bytes();
  if (!motors_ || motors_->size() < bytes) {
    ASSIGN_OR_RETURN(motors_, compute_.CreateBuffer(std::bit_ceil(bytes)));
  }
  compute_.Write<kernel::MotorStamp>(*motors_, stamps);
  // A dispatch each, so the cost follows the cells that motors touch and not the volume's size.
  for (size_t i = 0; i < motors.size(); ++i) {
    compute_.Dispatch(kernel::kWindMotor, kernel::MotorParams{grid_, static_cast<int>(i)},
                      {motors_.get(), wind_.get()}, motors[i].cells);
  }
  return absl::OkStatus();
}

void Volume::Advect(const AirSettings& air) {
  const double cells_per_speed = air.seconds / 2 / air.cell_size;
  const glm::vec3 drift = air.ambient * cells_per_speed;
  const kernel::AdvectParams params{
      .grid = grid_,
      .drift = {kernel::FlushTiny(drift.x), kernel::FlushTiny(drift.y), kernel::FlushTiny(drift.z)},
      .cells_per_unit = static_cast<float>(cells_per_speed * kernel::kSpeedPerUnit)};
  Buffer* const halfway = spare_.get();
  compute_.Clear(*halfway);
  compute_.Dispatch(kernel::kWindForward, params, {wind_.get(), halfway}, grid_.cells);
  compute_.Clear(*demand_);
  compute_.Dispatch(kernel::kWindDemand, params, {halfway, demand_.get()}, grid_.cells);
  compute_.Dispatch(kernel::kWindOffer, params,
                    {halfway, demand_.get(), offers_.get(), wind_.get()}, grid_.cells);
  compute_.Dispatch(kernel::kWindReverse, params, {halfway, offers_.get(), wind_.get()},
                    grid_.cells);
}

absl::Status Volume::DecayAndExport(float keep) {
  compute_.Dispatch(kernel::kWindFinish, kernel::FinishParams{grid_, keep},
                    {wind_.get(), exported_.get()}, grid_.cells);
  compute_.Clear(*sums_);
  compute_.Dispatch(kernel::kWindChecksum, grid_, {wind_.get(), sums_.get()},
                    {1, grid_.cells.y, grid_.cells.z});
  const std::span<const glm::vec4> cells = compute_.Read<glm::vec4>(*exported_);
  const std::span<const uint32_t> sums = compute_.Read<uint32_t>(*sums_);
  RETURN_IF_ERROR(compute_.Finish());
  cells_ = sums[kernel::kChecksumWindyRows] == 0 ? cells.first(0) : cells;
  checksum_ = uint64_t{sums[kernel::kChecksumHigh]} << 32 | sums[kernel::kChecksumLow];
  return absl::OkStatus();
}

std::vector<int32_t> Volume::Save() const {
  // The export loses nothing, so the device is not needed.
  std::vector<int32_t> units(3 * CountOfCells(grid_));
  for (int axis = 0; axis < 3; ++axis) {
    for (size_t i = 0; i < cells_.size(); ++i) {
      units[axis * cells_.size() + i] =
          static_cast<int32_t>(cells_[i][axis] * kernel::kUnitsPerSpeed);
    }
  }
  return units;
}

absl::Status Volume::Restore(std::span<const int32_t> units) {
  assert(units.size() == 3 * CountOfCells(grid_));
  std::vector<int32_t> stored(wind_->size() / sizeof(int32_t));
  for (int axis = 0; axis < 3; ++axis) {
    for (int z = 0; z < grid_.cells.z; ++z) {
      for (int y = 0; y < grid_.cells.y; ++y) {
        std::copy_n(&units[axis * CountOfCells(grid_) + kernel::DenseIndex(grid_, {0, y, z})],
                    grid_.cells.x,
                    &stored[axis * grid_.plane + kernel::CellIndex(grid_, {0, y, z})]);
      }
    }
  }
  compute_.Write<int32_t>(*wind_, stored);
  return DecayAndExport(1);
}

}  // namespace squall
