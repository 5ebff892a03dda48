// Twin of the motor kernel. A motor's box is narrower than a vector, and much of it is empty, so
// the cells that it may touch are listed first, and each lane takes one from the list.
#include <algorithm>

#include "server/compute/kernel_source.h"
#include "server/sim/wind/kernels.h"
#include "server/sim/wind/twins/twins.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "server/sim/wind/twins/motor_twin.cpp"
#include <hwy/foreach_target.h>

#include "server/compute/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace squall::kernel::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats3 ToOwnSpace(const MotorStamp& motor, const Floats3& offset) {
  return {Dot(Splat(motor.to_own_x), offset), Dot(Splat(motor.to_own_y), offset),
          Dot(Splat(motor.to_own_z), offset) + Splat(motor.start_z)};
}

HWY_INLINE Floats TubeRadius(const MotorStamp& motor, Floats z) {
  return hn::Max(Lerp(Splat(motor.start_radius), Splat(motor.end_radius), Saturate(z)),
                 Splat(kLeastTubeRadius));
}

HWY_INLINE Floats Coverage(const MotorStamp& motor, const Floats3& own) {
  const Floats half = Splat(0.5f);
  const Floats3 squares{own.x * own.x, own.y * own.y, own.z * own.z};
  const vec3 sharp = motor.sharpness;
  if (motor.is_tube == 0) {
    const float least = std::min({sharp.x, sharp.y, sharp.z});
    const Floats depth =
        half * (Splat(motor.start_radius * motor.start_radius) - squares.x - squares.y - squares.z);
    return Saturate(half + depth * (Splat(least) + Dot(squares, Splat(sharp - least))));
  }
  const float least = std::min(sharp.x, sharp.y);
  const Floats radius = TubeRadius(motor, own.z);
  const Floats depth =
      (radius * radius - squares.x - squares.y) * PositiveReciprocal(Splat(2.0f) * radius);
  const Floats sharpness =
      Splat(least) + squares.x * Splat(sharp.x - least) + squares.y * Splat(sharp.y - least);
  return Saturate(half + depth * sharpness) *
         Saturate(half + hn::Min(own.z, Splat(1.0f) - own.z) * Splat(sharp.z));
}

HWY_INLINE Floats3 SoftDirection(const Floats3& v, float core) {
  return v * InverseSqrt(hn::Max(Dot(v, v), Splat(core * core)));
}

HWY_INLINE Floats3 Push(const MotorStamp& motor, const Floats3& offset, const Floats3& own,
                        float core) {
  const Floats3 axis = Splat(motor.axis);
  if (motor.push == kPushAlong) return axis;
  if (motor.push == kPushAround) return SoftDirection(Cross(axis, offset), core);
  if (motor.push == kPushProjected) {
    const Floats3 from_axis = offset - axis * (own.z - Splat(motor.start_z));
    return SoftDirection(
        axis * TubeRadius(motor, own.z) + from_axis * Splat(motor.end_radius - motor.start_radius),
        0);
  }
  const Floats3 outward = SoftDirection(offset, core);
  return motor.push == kPushWake ? (Splat(motor.travel) + outward) * Splat(0.5f) : outward;
}

// Cells that wait for a full vector.
struct CellList {
  int count = 0;
  int index[kLanes] = {};
  float offset[3][kLanes] = {};
};

HWY_INLINE void AddPush(const Grid& grid, const MotorMemo::Cell& cell, int* volume) {
  for (int axis = 0; axis < 3; ++axis) {
    int& wind = volume[cell.index + axis * grid.plane];
    wind = kernel::LimitSpeed(kernel::LimitSpeed(wind) + cell.push[axis]);
  }
}

// `memo` may be null.
void PushCells(const MotorStamp& motor, const Grid& grid, const CellList& cells, int* volume,
               MotorMemo* memo) {
  const Floats3 cell_offset{hn::LoadU(kF, cells.offset[0]), hn::LoadU(kF, cells.offset[1]),
                            hn::LoadU(kF, cells.offset[2])};
  const float half_gap = Reciprocal(static_cast<float>(2 * motor.samples));
  Ints sums[3] = {hn::Zero(kI), hn::Zero(kI), hn::Zero(kI)};
  for (int z = 1 - motor.samples; z < motor.samples; z += 2) {
    for (int y = 1 - motor.samples; y < motor.samples; y += 2) {
      for (int x = 1 - motor.samples; x < motor.samples; x += 2) {
        const Floats3 offset = cell_offset + Splat(vec3(x, y, z) * half_gap);
        const Floats3 own = ToOwnSpace(motor, offset);
        const Floats coverage = Coverage(motor, own);
        if (hn::AllTrue(kF, coverage == hn::Zero(kF))) continue;
        const Floats3 push =
            Push(motor, offset, own, half_gap) * (coverage * Splat(kUnitsPerSpeed));
        sums[0] = sums[0] + RoundToInt(push.x);
        sums[1] = sums[1] + RoundToInt(push.y);
        sums[2] = sums[2] + RoundToInt(push.z);
      }
    }
  }
  const Floats limit = Splat(static_cast<float>(kMaxUnits));
  int added[3][kLanes];
  for (int axis = 0; axis < 3; ++axis) {
    const Floats push = ToFloat(sums[axis]) * Splat(kSpeedPerUnit) * Splat(motor.gain);
    hn::StoreU(RoundToInt(hn::Min(hn::Max(push, hn::Neg(limit)), limit)), kI, added[axis]);
  }
  for (int lane = 0; lane < cells.count; ++lane) {
    const MotorMemo::Cell cell{cells.index[lane], {added[0][lane], added[1][lane], added[2][lane]}};
    AddPush(grid, cell, volume);
    if (memo == nullptr) continue;
    if (memo->count < MotorMemo::kMostCells) {
      memo->cells[memo->count++] = cell;
    } else {
      memo->is_whole = 0;
    }
  }
}

void PushLayers(const KernelCall& call, int begin, int end, MotorMemo* memo) {
  const MotorParams params = *static_cast<const MotorParams*>(call.params);
  const MotorStamp motor = static_cast<MotorStamp*>(call.buffers[0])[params.index];
  int* const volume = static_cast<int*>(call.buffers[1]);
  CellList cells;
  for (int z = begin; z < end; ++z) {
    for (int y = 0; y < call.threads.y; ++y) {
      for (int x = 0; x < call.threads.x; ++x) {
        const ivec3 cell = motor.first_cell + ivec3(x, y, z);
        const vec3 offset = CellOffset(motor, cell);
        if (!MayTouchCell(motor, offset)) continue;
        cells.index[cells.count] = CellIndex(params.grid, cell);
        for (int axis = 0; axis < 3; ++axis) cells.offset[axis][cells.count] = offset[axis];
        if (++cells.count < kLanes) continue;
        PushCells(motor, params.grid, cells, volume, memo);
        cells.count = 0;
      }
    }
  }
  if (cells.count > 0) PushCells(motor, params.grid, cells, volume, memo);
}

HWY_INLINE std::string_view BytesOf(const MotorStamp& motor) {
  return {reinterpret_cast<const char*>(&motor), sizeof(motor)};
}

void PushSmall(const KernelCall& call) {
  const auto& params = *static_cast<const MotorParams*>(call.params);
  const MotorStamp& motor = static_cast<MotorStamp*>(call.buffers[0])[params.index];
  MotorMemo& memo = static_cast<MotorMemo*>(call.buffers[2])[params.index];
  if (memo.is_whole != 0 && BytesOf(memo.stamp) == BytesOf(motor)) {
    for (int i = 0; i < memo.count; ++i)
      AddPush(params.grid, memo.cells[i], static_cast<int*>(call.buffers[1]));
    return;
  }
  memo.stamp = motor;
  memo.is_whole = 1;
  memo.count = 0;
  PushLayers(call, 0, call.threads.z, &memo);
}

void Motor(const KernelCall& call) {
  if (call.threads.x * call.threads.y * call.threads.z <= 4 * MotorMemo::kMostCells)
    return PushSmall(call);
  const size_t grain = std::max<size_t>(kInvocationsPerTask / (call.threads.x * call.threads.y), 1);
  call.workers->ParallelFor(call.threads.z, grain,
                            [&](int begin, int end) { PushLayers(call, begin, end, nullptr); });
}

}  // namespace
}  // namespace squall::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace squall::kernel {

HWY_EXPORT(Motor);

void MotorTwin(const KernelCall& call) { CALL_TWIN(Motor, call); }

}  // namespace squall::kernel
#endif
