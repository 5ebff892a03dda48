// What the volume's twins share. They work along rows, a vector at a time. A row's last vector may
// reach into the border, which must be left at 0.
#if defined(SQUALL_WIND_ROWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SQUALL_WIND_ROWS_INL_H
#undef SQUALL_WIND_ROWS_INL_H
#else
#define SQUALL_WIND_ROWS_INL_H
#endif

#include <algorithm>

#include "server/compute/simd-inl.h"
#include "server/sim/wind/kernels.h"

HWY_BEFORE_NAMESPACE();
namespace squall::kernel::HWY_NAMESPACE {

// Shares the layers among the workers. A twin is so quick that fewer cells do not repay a thread.
inline void ForLayers(const KernelCall& call, const Grid& grid, Workers::Task task) {
  constexpr int kCellsPerTask = 16384;
  const int grain = std::max(kCellsPerTask / (grid.cells.x * grid.cells.y), 1);
  call.workers->ParallelFor(grid.cells.z, grain, task);
}

// The lanes of the vector at `x` that are cells.
HWY_INLINE FloatMask InsideRow(const Grid& grid, int x) {
  return hn::RebindMask(kF, hn::Iota(kI, 0) < Splat(grid.cells.x - x));
}

HWY_INLINE Ints LimitSpeed(Ints units) {
  return hn::Min(hn::Max(units, Splat(-kMaxUnits)), Splat(kMaxUnits));
}

HWY_INLINE Ints LoadWind(const int* at) { return LimitSpeed(hn::Load(kI, at)); }

}  // namespace squall::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
