// Twins of the kernels that scatter. A vector cannot scatter, but nearly every cell moves by less
// than a cell, and so touches only its neighbours. So a row first stages what each of its cells
// adds to each of its eight corners. Each of the nine rows around it then gathers from the stage,
// masked by the way that each cell is heading. The few cells that move further go through the
// shared source afterwards; sums of integers do not care about the order.
#include <algorithm>
#include <atomic>
#include <cassert>

#include "server/sim/wind/kernel_sources.h"
#include "server/sim/wind/twins/twins.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "server/sim/wind/twins/scatter_twins.cpp"
#include <hwy/foreach_target.h>

#include "server/sim/wind/twins/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace squall::kernel::HWY_NAMESPACE {
namespace {

// One row, with a margin of zeros on each side.
struct StagedRow {
  int* at(int x) { return words + kMaxLanes + x; }
  const int* at(int x) const { return words + kMaxLanes + x; }

  alignas(64) int words[kMaxAxisCells + 2 * kMaxLanes];
};

template <int kPlanes>
struct Stage {
  StagedRow backward[3];  // For each axis, all bits are set where the corners lie toward less.
  StagedRow amounts[8][kPlanes];
  StagedRow discard;  // Takes what is sent to rows that are outside, or another thread's.
};

// shaders/sim/wind/advection.glsl's Overlap, for cells that move by less than a cell.
struct Overlaps {
  Ints wind[3];
  FloatMask backward[3];
  FloatMask near;     // The lanes that are such cells.
  Floats weights[8];  // 0 in the other lanes.
};

// `any_far` gathers the cells that are left for the shared source.
template <bool kReverse>
HWY_INLINE Overlaps OverlapsAt(const AdvectParams& params, const int* source, int x,
                               FloatMask& any_far) {
  Overlaps overlaps;
  Floats size[3];
  HWY_UNROLL(3)
  for (int axis = 0; axis < 3; ++axis) {
    overlaps.wind[axis] = LoadWind(source + axis * params.grid.plane);
    const Floats move =
        ToFloat(overlaps.wind[axis]) * Splat(params.cells_per_unit) + Splat(params.drift[axis]);
    overlaps.backward[axis] = kReverse ? move > Splat(0.0f) : move < Splat(0.0f);
    size[axis] = hn::Abs(move);
  }
  const Floats one = Splat(1.0f);
  const FloatMask inside = InsideRow(params.grid, x);
  overlaps.near = hn::And(inside, hn::Max(size[0], hn::Max(size[1], size[2])) < one);
  any_far = hn::Or(any_far, hn::AndNot(overlaps.near, inside));
  const Floats along_x[2] = {hn::IfThenElseZero(overlaps.near, one - size[0]),
                             hn::IfThenElseZero(overlaps.near, size[0])};
  HWY_UNROLL(8)
  for (int corner = 0; corner < 8; ++corner) {
    overlaps.weights[corner] = along_x[corner & 1] * ((corner & 2 ? size[1] : one - size[1]) *
                                                      (corner & 4 ? size[2] : one - size[2]));
  }
  return overlaps;
}

struct ForwardPass {
  using Source = WindForward;
  static constexpr bool kReverse = false;
  static constexpr int kPlanes = 3;
  static constexpr int kTargetSlot = 1;

  static HWY_INLINE void Amounts(const KernelCall& /*call*/, const Grid& /*grid*/, int /*index*/,
                                 const Overlaps& overlaps, int axis, Ints* amounts) {
    const Floats wind = ToFloat(overlaps.wind[axis]);
    amounts[0] = hn::IfThenElseZero(hn::RebindMask(kI, overlaps.near), overlaps.wind[axis]);
    HWY_UNROLL(8)
    for (int corner = 1; corner < 8; ++corner) {
      amounts[corner] = RoundToInt(wind * overlaps.weights[corner]);
      amounts[0] = amounts[0] - amounts[corner];
    }
  }
};

struct DemandPass {
  using Source = WindDemand;
  static constexpr bool kReverse = true;
  static constexpr int kPlanes = 1;
  static constexpr int kTargetSlot = 1;

  static HWY_INLINE void Amounts(const KernelCall& /*call*/, const Grid& /*grid*/, int /*index*/,
                                 const Overlaps& overlaps, int /*plane*/, Ints* amounts) {
    amounts[0] = hn::Zero(kI);
    HWY_UNROLL(8)
    for (int corner = 1; corner < 8; ++corner) {
      amounts[corner] = RoundToInt(overlaps.weights[corner] * Splat(kWholeDemand));
    }
  }
};

// Each lane's value at its own corner, chosen among the neighbours one axis at a time.
template <int kCorner, int kAxis = 2>
HWY_INLINE Floats LoadCorner(const float* at, const ivec3& steps, const Overlaps& overlaps) {
  if constexpr (kAxis < 0) {
    return hn::LoadU(kF, at);
  } else if constexpr ((kCorner >> kAxis & 1) == 0) {
    return LoadCorner<kCorner, kAxis - 1>(at, steps, overlaps);
  } else {
    return hn::IfThenElse(overlaps.backward[kAxis],
                          LoadCorner<kCorner, kAxis - 1>(at - steps[kAxis], steps, overlaps),
                          LoadCorner<kCorner, kAxis - 1>(at + steps[kAxis], steps, overlaps));
  }
}

struct ReversePass {
  using Source = WindReverse;
  static constexpr bool kReverse = true;
  static constexpr int kPlanes = 3;
  static constexpr int kTargetSlot = 2;

  static HWY_INLINE void Amounts(const KernelCall& call, const Grid& grid, int index,
                                 const Overlaps& overlaps, int axis, Ints* amounts) {
    const float* const at = static_cast<float*>(call.buffers[1]) + index + axis * grid.plane;
    const ivec3 steps(1, grid.row, grid.layer);
    const Floats offers[8] = {hn::Zero(kF),
                              LoadCorner<1>(at, steps, overlaps),
                              LoadCorner<2>(at, steps, overlaps),
                              LoadCorner<3>(at, steps, overlaps),
                              LoadCorner<4>(at, steps, overlaps),
                              LoadCorner<5>(at, steps, overlaps),
                              LoadCorner<6>(at, steps, overlaps),
                              LoadCorner<7>(at, steps, overlaps)};
    amounts[0] = hn::Zero(kI);
    HWY_UNROLL(8)
    for (int corner = 1; corner < 8; ++corner) {
      amounts[corner] = RoundToInt(offers[corner] * hn::Neg(overlaps.weights[corner]));
      amounts[0] = amounts[0] - amounts[corner];
    }
  }
};

template <typename Pass>
HWY_INLINE void StageRow(const KernelCall& call, const AdvectParams& params, int first,
                         Stage<Pass::kPlanes>& stage, FloatMask& any_far) {
  const int* const source = static_cast<int*>(call.buffers[0]) + first;
  for (int x = 0; x < params.grid.cells.x; x += kLanes) {
    const Overlaps overlaps = OverlapsAt<Pass::kReverse>(params, source + x, x, any_far);
    HWY_UNROLL(3)
    for (int axis = 0; axis < 3; ++axis) {
      hn::Store(hn::BitCast(kI, hn::VecFromMask(kF, overlaps.backward[axis])), kI,
                stage.backward[axis].at(x));
    }
    HWY_UNROLL(3)
    for (int plane = 0; plane < Pass::kPlanes; ++plane) {
      Ints amounts[8];
      Pass::Amounts(call, params.grid, first + x, overlaps, plane, amounts);
      HWY_UNROLL(8)
      for (int corner = 0; corner < 8; ++corner) {
        hn::Store(amounts[corner], kI, stage.amounts[corner][plane].at(x));
      }
    }
  }
}

// The three cells of a row that can send to a cell at the same x: the one before, at and after it.
struct Senders {
  Ints before;
  Ints at;
  Ints after;

  HWY_INLINE Ints Sum() const { return before + at + after; }
  HWY_INLINE Senders Where(const Senders& mask) const {
    return {hn::And(before, mask.before), hn::And(at, mask.at), hn::And(after, mask.after)};
  }
};

HWY_INLINE Senders LoadSenders(const StagedRow& beside, const StagedRow& straight, int x) {
  return {hn::LoadU(kI, beside.at(x - 1)), hn::Load(kI, straight.at(x)),
          hn::LoadU(kI, beside.at(x + 1))};
}

HWY_INLINE void AddTo(int* at, Ints amount) { hn::Store(hn::Load(kI, at) + amount, kI, at); }

// Adds one plane of the stage to rows[1 + dz][1 + dy].
template <int kPlanes>
HWY_INLINE void GatherRows(const Stage<kPlanes>& stage, int plane, int width,
                           int* const (&rows)[3][3]) {
  for (int x = 0; x < width; x += kLanes) {
    const Senders back_x = LoadSenders(stage.backward[0], stage.backward[0], x);
    const Senders back_y = LoadSenders(stage.backward[1], stage.backward[1], x);
    const Senders back_z = LoadSenders(stage.backward[2], stage.backward[2], x);
    Senders sent[4];  // Within the row, along y, along z, and along both.
    HWY_UNROLL(4)
    for (int i = 0; i < 4; ++i) {
      sent[i] = LoadSenders(stage.amounts[2 * i + 1][plane], stage.amounts[2 * i][plane], x);
      sent[i].before = hn::AndNot(back_x.before, sent[i].before);
      sent[i].after = hn::And(back_x.after, sent[i].after);
    }
    AddTo(rows[1][1] + x, sent[0].Sum());

    // What does not go backward goes onward.
    const Ints down = sent[1].Where(back_y).Sum();
    AddTo(rows[1][0] + x, down);
    AddTo(rows[1][2] + x, sent[1].Sum() - down);
    const Ints behind = sent[2].Where(back_z).Sum();
    AddTo(rows[0][1] + x, behind);
    AddTo(rows[2][1] + x, sent[2].Sum() - behind);

    const Senders both_down = sent[3].Where(back_y);
    const Ints down_behind = both_down.Where(back_z).Sum();
    const Ints up_behind = sent[3].Where(back_z).Sum() - down_behind;
    AddTo(rows[0][0] + x, down_behind);
    AddTo(rows[0][2] + x, up_behind);
    AddTo(rows[2][0] + x, both_down.Sum() - down_behind);
    AddTo(rows[2][2] + x, sent[3].Sum() - both_down.Sum() - up_behind);
  }
}

template <int kPlanes>
void ClearMargins(Stage<kPlanes>& stage, int width) {
  const int end = (width + kLanes - 1) / kLanes * kLanes;
  for (StagedRow& row : stage.backward) *row.at(-1) = *row.at(end) = 0;
  for (auto& corner : stage.amounts) {
    for (StagedRow& row : corner) *row.at(-1) = *row.at(end) = 0;
  }
  std::fill_n(stage.discard.at(0), end, 0);
}

// The last cell of a row may have sent to the border, if that lies in the same vector.
void ClearRowEnds(const Grid& grid, int planes, int begin, int end, int* target) {
  if (grid.cells.x % kLanes == 0) return;
  for (int plane = 0; plane < planes; ++plane) {
    for (int z = begin; z < end; ++z) {
      for (int y = 0; y < grid.cells.y; ++y) {
        target[plane * grid.plane + CellIndex(grid, {grid.cells.x, y, z})] = 0;
      }
    }
  }
}

// Writes only the layers from `begin` to `end`, so it also stages the layer on each side of them.
// Returns whether it met a cell that moves by a cell or more.
template <typename Pass>
bool ScatterNear(const KernelCall call, int begin, int end) {
  const AdvectParams params = *static_cast<const AdvectParams*>(call.params);
  const Grid& grid = params.grid;
  assert(grid.cells.x <= kMaxAxisCells);
  int* const target = static_cast<int*>(call.buffers[Pass::kTargetSlot]);
  Stage<Pass::kPlanes> stage;
  ClearMargins(stage, grid.cells.x);
  FloatMask any_far = hn::FirstN(kF, 0);
  for (int z = std::max(begin - 1, 0); z < std::min(end + 1, grid.cells.z); ++z) {
    for (int y = 0; y < grid.cells.y; ++y) {
      const int first = CellIndex(grid, {0, y, z});
      StageRow<Pass>(call, params, first, stage, any_far);
      for (int plane = 0; plane < Pass::kPlanes; ++plane) {
        int* rows[3][3];
        HWY_UNROLL(9)
        for (int i = 0; i < 9; ++i) {
          const int dz = i / 3 - 1;
          const int dy = i % 3 - 1;
          const bool ours = z + dz >= begin && z + dz < end && y + dy >= 0 && y + dy < grid.cells.y;
          rows[1 + dz][1 + dy] =
              ours ? target + plane * grid.plane + first + dz * grid.layer + dy * grid.row
                   : stage.discard.at(0);
        }
        GatherRows(stage, plane, grid.cells.x, rows);
      }
    }
  }
  ClearRowEnds(grid, Pass::kPlanes, begin, end, target);
  return !hn::AllFalse(kF, any_far);
}

template <typename Source>
void ScatterFar(const KernelCall& call) {
  Source shared{{call}};
  const Grid& grid = shared.params.grid;
  for (int z = 0; z < grid.cells.z; ++z) {
    for (int y = 0; y < grid.cells.y; ++y) {
      for (int x = 0; x < grid.cells.x; x += kLanes) {
        FloatMask far = hn::FirstN(kF, 0);
        OverlapsAt<false>(shared.params, shared.source + CellIndex(grid, {x, y, z}), x, far);
        if (hn::AllFalse(kF, far)) continue;
        int flags[kLanes];
        hn::StoreU(hn::BitCast(kI, hn::VecFromMask(kF, far)), kI, flags);
        for (int lane = 0; lane < kLanes; ++lane) {
          if (flags[lane] != 0) shared.Run({x + lane, y, z});
        }
      }
    }
  }
}

template <typename Pass>
void Scatter(const KernelCall& call) {
  std::atomic<bool> any_far = false;
  ForLayers(call, static_cast<const AdvectParams*>(call.params)->grid, [&](int begin, int end) {
    if (ScatterNear<Pass>(call, begin, end)) any_far = true;
  });
  if (any_far) ScatterFar<typename Pass::Source>(call);
}

void Forward(const KernelCall& call) { Scatter<ForwardPass>(call); }
void Demand(const KernelCall& call) { Scatter<DemandPass>(call); }
void Reverse(const KernelCall& call) { Scatter<ReversePass>(call); }

}  // namespace
}  // namespace squall::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace squall::kernel {

HWY_EXPORT(Forward);
HWY_EXPORT(Demand);
HWY_EXPORT(Reverse);

void ForwardTwin(const KernelCall& call) { CALL_TWIN(Forward, call); }
void DemandTwin(const KernelCall& call) { CALL_TWIN(Demand, call); }
void ReverseTwin(const KernelCall& call) { CALL_TWIN(Reverse, call); }

}  // namespace squall::kernel
#endif
