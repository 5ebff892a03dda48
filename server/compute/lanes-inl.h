// A float and a vec3 for each lane, which read as GLSL's do. With these, a kernel's own source can
// be its twin. Highway compiles it once for each target, so include it after
// <hwy/foreach_target.h>.
#if defined(SQUALL_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SQUALL_LANES_INL_H
#undef SQUALL_LANES_INL_H
#else
#define SQUALL_LANES_INL_H
#endif

#include "server/compute/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace squall::kernel::HWY_NAMESPACE {

using kernel::min;

struct Lanes {
  // NOLINTBEGIN(google-explicit-constructor): a number stands for itself in every lane.
  HWY_INLINE Lanes(Floats values) : all(values) {}
  HWY_INLINE Lanes(float value) : all(Splat(value)) {}
  // NOLINTEND(google-explicit-constructor)

  Floats all;
};

HWY_INLINE Lanes operator+(Lanes a, Lanes b) { return a.all + b.all; }
HWY_INLINE Lanes operator-(Lanes a, Lanes b) { return a.all - b.all; }
HWY_INLINE Lanes operator*(Lanes a, Lanes b) { return a.all * b.all; }
HWY_INLINE FloatMask operator<(Lanes a, Lanes b) { return a.all < b.all; }
HWY_INLINE Lanes min(Lanes a, Lanes b) { return hn::Min(a.all, b.all); }
HWY_INLINE Lanes max(Lanes a, Lanes b) { return hn::Max(a.all, b.all); }
HWY_INLINE Lanes abs(Lanes a) { return hn::Abs(a.all); }
HWY_INLINE Lanes floor(Lanes a) { return hn::Floor(a.all); }
HWY_INLINE Lanes Pick(FloatMask holds, Lanes a, Lanes b) {
  return hn::IfThenElse(holds, a.all, b.all);
}
HWY_INLINE bool Any(FloatMask holds) { return !hn::AllFalse(kF, holds); }

struct Lanes3 {
  HWY_INLINE Lanes3(Lanes first, Lanes second, Lanes third) : x(first), y(second), z(third) {}
  HWY_INLINE explicit Lanes3(const vec3& value) : x(value.x), y(value.y), z(value.z) {}
  HWY_INLINE explicit Lanes3(float value) : x(value), y(value), z(value) {}

  // Three aligned vectors, one after another.
  static HWY_INLINE Lanes3 Load(const float* from) {
    return {hn::Load(kF, from), hn::Load(kF, from + kLanes), hn::Load(kF, from + 2 * kLanes)};
  }
  HWY_INLINE void Store(float* to) const {
    hn::Store(x.all, kF, to);
    hn::Store(y.all, kF, to + kLanes);
    hn::Store(z.all, kF, to + 2 * kLanes);
  }

  Lanes x;
  Lanes y;
  Lanes z;
};

HWY_INLINE Lanes3 operator+(const Lanes3& a, const Lanes3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE Lanes3 operator-(const Lanes3& a, const Lanes3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Lanes3 operator*(const Lanes3& v, Lanes s) { return {v.x * s, v.y * s, v.z * s}; }
HWY_INLINE Lanes Dot(const Lanes3& a, const Lanes3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Lanes3 Cross(const Lanes3& a, const Lanes3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace squall::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
