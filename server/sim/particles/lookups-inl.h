// The hot functions of shaders/sim/particles/lookups.glsl a vector at a time, with the same bits.
// Highway compiles it once for each target, so include it after <hwy/foreach_target.h>.
#if defined(SQUALL_PARTICLE_LOOKUPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SQUALL_PARTICLE_LOOKUPS_INL_H
#undef SQUALL_PARTICLE_LOOKUPS_INL_H
#else
#define SQUALL_PARTICLE_LOOKUPS_INL_H
#endif

#include "common/particles/operation.h"
#include "server/compute/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace squall::kernel::HWY_NAMESPACE {

// The cell of the noise that holds a point.
struct NoiseCell {
  HWY_INLINE NoiseCell(const Floats3& point, const ivec4& offset, uint noise_seed) {
    Locate(0, point.x, offset.x, kNoiseStepX, noise_seed);
    Locate(1, point.y, offset.y, kNoiseStepY, 0);
    Locate(2, point.z, offset.z, kNoiseStepZ, 0);
  }

  HWY_INLINE void Locate(int axis, Floats at, int offset, uint step, uint seed) {
    const Floats within = hn::Clamp(at, Splat(-1e9f), Splat(1e9f)), whole = hn::Floor(within);
    const Uints cell = hn::BitCast(kU, hn::ConvertTo(kI, whole) + Splat(offset));
    const Uints wrap = Splat(uint{kNoisePeriod - 1});
    keys[axis][0] = hn::And(cell, wrap) * Splat(step) + Splat(seed);
    keys[axis][1] = hn::And(cell + Splat(1u), wrap) * Splat(step) + Splat(seed);
    fractions[axis] = within - whole;
  }

  static HWY_INLINE Floats Channel(Uints bits) {
    return ToFloat(hn::BitCast(kI, hn::And(bits, Splat(kNoiseChannelMask))));
  }

  // Bit 0 of `edge` picks the high y, and bit 1 the high z.
  HWY_INLINE Floats3 Corner(int x, int edge) const {
    const Uints hash = MixBits(keys[0][x] + (keys[1][edge & 1] + keys[2][edge >> 1]));
    return {Channel(hash), Channel(hn::ShiftRight<10>(hash)), Channel(hn::ShiftRight<20>(hash))};
  }

  Uints keys[3][2];
  Floats fractions[3];
};

HWY_INLINE Floats3 Noise(const NoiseCell& cell) {
  const Floats x = Ease(cell.fractions[0]), y = Ease(cell.fractions[1]);
  Floats3 edges[4];
  HWY_UNROLL(4)
  for (int i = 0; i < 4; ++i) edges[i] = Lerp(cell.Corner(0, i), cell.Corner(1, i), x);
  return Lerp(Lerp(edges[0], edges[1], y), Lerp(edges[2], edges[3], y), Ease(cell.fractions[2])) *
             Splat(kNoiseChannelScale) -
         Splat(vec3(1));
}

HWY_INLINE Floats3 Curl(const NoiseCell& cell) {
  Floats t[3], slope[3];
  HWY_UNROLL(3)
  for (int axis = 0; axis < 3; ++axis) {
    const Floats f = cell.fractions[axis];
    t[axis] = Ease(f);
    slope[axis] = f * (Splat(1.0f) - f) * Splat(6.0f * kNoiseChannelScale);
  }
  Floats3 rise[4], edge[4];
  HWY_UNROLL(4)
  for (int i = 0; i < 4; ++i) {
    const Floats3 low = cell.Corner(0, i);
    rise[i] = cell.Corner(1, i) - low;
    edge[i] = low + rise[i] * t[0];
  }
  const Floats3 by_x =
      Lerp(Lerp(rise[0], rise[1], t[1]), Lerp(rise[2], rise[3], t[1]), t[2]) * slope[0];
  const Floats3 by_y = Lerp(edge[1] - edge[0], edge[3] - edge[2], t[2]) * slope[1];
  const Floats3 by_z = Lerp(edge[2] - edge[0], edge[3] - edge[1], t[1]) * slope[2];
  return {by_y.z - by_z.y, by_z.x - by_x.z, by_x.y - by_y.x};
}

// VolumeTaps for each lane, in bytes.
struct CellTaps {
  uint first[kLanes];
  uint stride[3][kLanes];
  float fraction[3][kLanes];
};

// A cell's four floats make one short vector, so each lane is blended alone, with no gathers.
using FourTag = hn::CappedTag<float, 4>;

template <int kAxis>
HWY_INLINE hn::Vec<FourTag> BlendCells(const char* cell, const CellTaps& taps, int lane) {
  if constexpr (kAxis < 0) {
    return hn::LoadU(FourTag(), reinterpret_cast<const float*>(cell));
  } else {
    const auto low = BlendCells<kAxis - 1>(cell, taps, lane);
    const auto high = BlendCells<kAxis - 1>(cell + taps.stride[kAxis][lane], taps, lane);
    return low + (high - low) * hn::Set(FourTag(), taps.fraction[kAxis][lane]);
  }
}

HWY_INLINE void Cells(const vec4* cells, const ivec3& size, bool fades, const Floats3& point,
                      Floats3& result, Floats& fourth) {
  const Floats half = Splat(0.5f);
  const Floats3 to_end = Splat(vec3(size)) - point;
  Floats fade = !fades ? Splat(1.0f)
                       : Saturate(half * hn::Min(point.x, to_end.x)) *
                             Saturate(hn::Min(point.y + Splat(1.0f), half * to_end.y)) *
                             Saturate(half * hn::Min(point.z, to_end.z));
  const FloatMask is_inside = fade > Splat(kSmallestNumber);
  result = Splat(vec3(0));
  fourth = result.x;
  if (size.x == 0 || hn::AllFalse(kF, is_inside)) return;
  fade = hn::IfThenElseZero(is_inside, fade);

  const Floats at[3] = {point.x, point.y, point.z};
  const ivec3 strides = ivec3(1, size.x, size.x * size.y) * int{sizeof(vec4)};
  CellTaps taps;
  Ints first = hn::Zero(kI);
  HWY_UNROLL(3)
  for (int axis = 0; axis < 3; ++axis) {
    const Ints last = Splat(size[axis] - 1);
    const Floats among_centres = hn::Clamp(at[axis] - half, hn::Zero(kF), ToFloat(last));
    const Floats whole = hn::Floor(among_centres);
    const Ints low = RoundToInt(whole);
    first = first + low * Splat(strides[axis]);
    hn::StoreU(hn::BitCast(kU, hn::IfThenElseZero(low < last, Splat(strides[axis]))), kU,
               taps.stride[axis]);
    hn::StoreU(among_centres - whole, kF, taps.fraction[axis]);
  }
  hn::StoreU(hn::BitCast(kU, first), kU, taps.first);

  float blended[kLanes][4];
  for (int lane = 0; lane < kLanes; ++lane) {
    for (size_t part = 0; part < 4; part += hn::Lanes(FourTag())) {
      const char* const cell = reinterpret_cast<const char*>(&cells->x + part) + taps.first[lane];
      hn::StoreU(BlendCells<2>(cell, taps, lane), FourTag(), blended[lane] + part);
    }
  }
  hn::LoadInterleaved4(kF, blended[0], result.x, result.y, result.z, fourth);
  result = result * fade;
  fourth = fourth * fade;
}

}  // namespace squall::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
