// Twins of the pressure's kernels. Its buffers have no border, so each row and its neighbours are
// first copied to where they have one.
#include <algorithm>
#include <array>

#include "server/sim/wind/kernels.h"
#include "server/sim/wind/twins/twins.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "server/sim/wind/twins/pressure_twins.cpp"
#include <hwy/foreach_target.h>

#include "server/sim/wind/twins/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace squall::kernel::HWY_NAMESPACE {
namespace {

struct PressureCells {
  Ints pressure;
  hn::Mask<IntTag> shut;
};

class BorderedRow {
 public:
  void Fill(const Grid& grid, int y, int z, const int* pressures, const float* resistances) {
    if (Contains(grid, {0, y, z})) {
      const int first = DenseIndex(grid, {0, y, z});
      std::copy_n(pressures + first, grid.cells.x, &pressures_[1]);
      std::copy_n(resistances + first, grid.cells.x, &resistances_[1]);
    } else {
      std::fill_n(&pressures_[1], grid.cells.x, 0);
      std::fill_n(&resistances_[1], grid.cells.x, y < 0 ? kSolid : 0.0f);
    }
  }

  HWY_INLINE PressureCells At(int x) const {
    return {hn::LoadU(kI, &pressures_[1 + x]),
            hn::RebindMask(kI, hn::LoadU(kF, &resistances_[1 + x]) >= Splat(kSolid))};
  }

 private:
  static constexpr int kRoom = 256 + 2 * kMaxLanes;
  std::array<int, kRoom> pressures_{};
  std::array<float, kRoom> resistances_{};
};

struct Neighbourhood {
  // The faces are in the kernels' order: -X, +X, -Y, +Y, -Z, +Z.
  HWY_INLINE PressureCells Beside(int x, int face) const {
    return face < 2 ? own.At(x + 2 * face - 1) : others[face - 2].At(x);
  }

  BorderedRow own;
  std::array<BorderedRow, 4> others;
};

// A lambda would not be compiled for the target, so the work on a row is a function.
using RowWork = void (*)(const KernelCall& call, const Neighbourhood& rows, int y, int z);

void ForRows(const KernelCall& call, const Grid& grid, int resistance_slot, RowWork work) {
  const int* const pressures = static_cast<int*>(call.buffers[0]);
  const float* const resistances = static_cast<float*>(call.buffers[resistance_slot]);
  ForLayers(call, grid, [&](int begin, int end) {
    Neighbourhood rows;
    for (int z = begin; z < end; ++z) {
      for (int y = 0; y < grid.cells.y; ++y) {
        rows.own.Fill(grid, y, z, pressures, resistances);
        rows.others[0].Fill(grid, y - 1, z, pressures, resistances);
        rows.others[1].Fill(grid, y + 1, z, pressures, resistances);
        rows.others[2].Fill(grid, y, z - 1, pressures, resistances);
        rows.others[3].Fill(grid, y, z + 1, pressures, resistances);
        work(call, rows, y, z);
      }
    }
  });
}

HWY_INLINE Ints Transfer(Ints pressure, Floats carried, float diffused) {
  const Floats share = hn::Max(carried, Splat(0.0f)) + Splat(diffused);
  return hn::ConvertTo(kI, ToFloat(Splat(kRestingPressure) + pressure) * share);
}

void FlowRow(const KernelCall& call, const Neighbourhood& rows, int y, int z) {
  const auto [advect, diffused] = *static_cast<const PressureFlowParams*>(call.params);
  const Grid& grid = advect.grid;
  const int strides[3] = {1, grid.row, grid.layer};
  for (int x = 0; x < grid.cells.x; x += kLanes) {
    const PressureCells own = rows.own.At(x);
    Ints result = own.pressure;
    HWY_UNROLL(6)
    for (int face = 0; face < 6; ++face) {
      const int axis = face / 2, side = face % 2 * 2 - 1;
      const int* const wind =
          static_cast<int*>(call.buffers[1]) + CellIndex(grid, {x, y, z}) + axis * grid.plane;
      const Ints winds = LoadWind(wind) + LimitSpeed(hn::LoadU(kI, wind + side * strides[axis]));
      const Floats move =
          ToFloat(winds) * Splat(0.5f) * Splat(advect.cells_per_unit) + Splat(advect.drift[axis]);
      const Floats outward = hn::Min(hn::Max(move, Splat(-kMostCarried)), Splat(kMostCarried)) *
                             Splat(static_cast<float>(side));
      const PressureCells other = rows.Beside(x, face);
      const Ints gained = Transfer(other.pressure, hn::Neg(outward), diffused) -
                          Transfer(own.pressure, outward, diffused);
      const Floats passing = Splat(std::clamp(advect.drift[axis], -kMostCarried, kMostCarried) *
                                   static_cast<float>(side));
      const Ints passed =
          Transfer(Splat(0), hn::Neg(passing), diffused) - Transfer(Splat(0), passing, diffused);
      result = result + hn::IfThenElse(other.shut, passed, gained);
    }
    int done[kLanes];
    hn::StoreU(hn::IfThenZeroElse(
                   own.shut, hn::Min(hn::Max(result, Splat(-kRestingPressure)), Splat(kMaxUnits))),
               kI, done);
    std::copy_n(done, std::min(kLanes, grid.cells.x - x),
                static_cast<int*>(call.buffers[3]) + DenseIndex(grid, {x, y, z}));
  }
}

void PressureFlow(const KernelCall& call) {
  ForRows(call, static_cast<const PressureFlowParams*>(call.params)->advect.grid, 2, FlowRow);
}

void PushRow(const KernelCall& call, const Neighbourhood& rows, int y, int z) {
  const auto [grid, gain] = *static_cast<const PressurePushParams*>(call.params);
  const Floats limit = Splat(static_cast<float>(kMaxUnits));
  for (int x = 0; x < grid.cells.x; x += kLanes) {
    const PressureCells own = rows.own.At(x);
    const auto open = hn::AndNot(own.shut, hn::RebindMask(kI, InsideRow(grid, x)));
    for (int axis = 0; axis < 3; ++axis) {
      const PressureCells behind = rows.Beside(x, 2 * axis), ahead = rows.Beside(x, 2 * axis + 1);
      const Ints fall = hn::IfThenElse(behind.shut, own.pressure, behind.pressure) -
                        hn::IfThenElse(ahead.shut, own.pressure, ahead.pressure);
      const Floats push = hn::Min(hn::Max(ToFloat(fall) * Splat(gain), hn::Neg(limit)), limit);
      int* const wind =
          static_cast<int*>(call.buffers[2]) + CellIndex(grid, {x, y, z}) + axis * grid.plane;
      const Ints pushed = LimitSpeed(LoadWind(wind) + RoundToInt(push));
      hn::Store(hn::IfThenElse(open, pushed, hn::Load(kI, wind)), kI, wind);
    }
  }
}

void PressurePush(const KernelCall& call) {
  ForRows(call, static_cast<const PressurePushParams*>(call.params)->grid, 1, PushRow);
}

}  // namespace
}  // namespace squall::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace squall::kernel {

HWY_EXPORT(PressureFlow);
HWY_EXPORT(PressurePush);

void PressureFlowTwin(const KernelCall& call) { CALL_TWIN(PressureFlow, call); }
void PressurePushTwin(const KernelCall& call) { CALL_TWIN(PressurePush, call); }

}  // namespace squall::kernel
#endif
