// For vectorised twins: shaders/sim/math a vector at a time, with the same bits. Highway compiles
// it once for each target, so include it after <hwy/foreach_target.h>.
#if defined(SQUALL_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SQUALL_SIMD_INL_H
#undef SQUALL_SIMD_INL_H
#else
#define SQUALL_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include "common/math/exact.h"

// Calls the form of an exported function that a KernelCall asks for. Highway's own dispatch has
// one choice for the whole process.
#ifndef CALL_TWIN
#define CALL_TWIN(function, call)                                           \
  do {                                                                      \
    hwy::ChosenTarget chosen;                                               \
    chosen.Update((call).simd_target);                                      \
    constexpr size_t kLast = std::size(HWY_DISPATCH_TABLE(function)) - 1;   \
    HWY_DISPATCH_TABLE(function)[std::min(chosen.GetIndex(), kLast)](call); \
  } while (false)
#endif

HWY_BEFORE_NAMESPACE();
namespace squall::kernel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr int kMaxLanes = 16;

using FloatTag = hn::CappedTag<float, kMaxLanes>;
using IntTag = hn::RebindToSigned<FloatTag>;
using UintTag = hn::RebindToUnsigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Uints = hn::Vec<UintTag>;
using FloatMask = hn::Mask<FloatTag>;

inline constexpr FloatTag kF;
inline constexpr IntTag kI;
inline constexpr UintTag kU;
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(kF));

HWY_INLINE Floats Splat(float x) { return hn::Set(kF, x); }
HWY_INLINE Ints Splat(int x) { return hn::Set(kI, x); }
HWY_INLINE Uints Splat(uint x) { return hn::Set(kU, x); }

HWY_INLINE Floats ToFloat(Ints x) { return hn::ConvertTo(kF, x); }

// On x86 the bare instruction spares us Highway's test for overflow, which would double the cost.
HWY_INLINE Ints RoundToInt(Floats x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return Ints{_mm512_cvtps_epi32(x.raw)};
#elif HWY_TARGET == HWY_AVX2
  return Ints{_mm256_cvtps_epi32(x.raw)};
#elif HWY_TARGET == HWY_SCALAR
  return Splat(kernel::RoundToInt(hn::GetLane(x)));
#else
  return hn::NearestInt(x);
#endif
}

HWY_INLINE Floats Saturate(Floats x) { return hn::Min(hn::Max(x, Splat(0.0f)), Splat(1.0f)); }

HWY_INLINE Floats Lerp(Floats a, Floats b, Floats t) { return a + (b - a) * t; }

HWY_INLINE Floats Ease(Floats t) { return t * t * (Splat(3.0f) - Splat(2.0f) * t); }

// kernel::Reciprocal, for x from kLeastSize to kGreatestSize.
HWY_INLINE Floats PositiveReciprocal(Floats x) {
  Floats r = hn::BitCast(kF, Splat(kReciprocalGuess) - hn::BitCast(kU, x));
  for (int i = 0; i < 3; ++i) r = r + r * (Splat(1.0f) - x * r);
  return r;
}

HWY_INLINE Floats InverseSqrt(Floats x) {
  Floats r = hn::BitCast(kF, Splat(kInverseSqrtGuess) - hn::ShiftRight<1>(hn::BitCast(kU, x)));
  for (int i = 0; i < 3; ++i) r = r + r * (Splat(0.5f) - Splat(0.5f) * (x * r * r));
  return hn::IfThenZeroElse(x < Splat(kLeastSize), r);
}

HWY_INLINE Uints MixBits(Uints x) {
  x = hn::Xor(x, hn::ShiftRight<16>(x)) * Splat(kMixFirst);
  x = hn::Xor(x, hn::ShiftRight<15>(x)) * Splat(kMixSecond);
  return hn::Xor(x, hn::ShiftRight<16>(x));
}

// A vec3 in each lane.
struct Floats3 {
  Floats x;
  Floats y;
  Floats z;
};

HWY_INLINE Floats3 Splat(const vec3& v) { return {Splat(v.x), Splat(v.y), Splat(v.z)}; }

HWY_INLINE Floats3 operator+(const Floats3& a, const Floats3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE Floats3 operator-(const Floats3& a, const Floats3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Floats3 operator*(const Floats3& v, Floats s) { return {v.x * s, v.y * s, v.z * s}; }

HWY_INLINE Floats3 Lerp(const Floats3& a, const Floats3& b, Floats t) { return a + (b - a) * t; }

HWY_INLINE Floats Dot(const Floats3& a, const Floats3& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

HWY_INLINE Floats3 Cross(const Floats3& a, const Floats3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

HWY_INLINE Floats Length(const Floats3& v) {
  const Floats square = Dot(v, v);
  return square * InverseSqrt(square);
}

}  // namespace squall::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
