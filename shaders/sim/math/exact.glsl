// Float functions that give the same bits on every device, and as C++ (common/math/exact.h).
// They are built from + - *, comparisons and conversions, which IEEE 754 defines exactly. None
// makes a NaN or an infinity from finite arguments, unless the true result overflows.
#ifndef SQUALL_MATH_EXACT_GLSL
#define SQUALL_MATH_EXACT_GLSL

// C++ defines these before it includes any shader.
#ifndef FN
#define FN
#define CONST const
#endif

CONST float kTau = 6.28318530718f;

// Sizes outside this range count as 0, which keeps denormals out of the iterations below.
CONST float kLeastSize = 1e-30f;
CONST float kGreatestSize = 1e30f;

// Taking the bits of x, or half of them, from these gives 1 / x and 1 / sqrt(x) within 6%.
CONST uint kReciprocalGuess = 0x7ef311c7u;
CONST uint kInverseSqrtGuess = 0x5f375a86u;

FN float Saturate(float x) { return min(max(x, 0.0f), 1.0f); }

FN float Lerp(float a, float b, float t) { return a + (b - a) * t; }
FN vec3 Lerp(vec3 a, vec3 b, float t) { return a + (b - a) * t; }

// Takes [0, 1] to itself, with no slope at either end.
FN float Ease(float t) { return t * t * (3.0f - 2.0f * t); }

// Devices differ on denormals, so state that shrinks toward 0 is stored through this.
FN float FlushTiny(float x) { return abs(x) < 1e-18f ? 0.0f : x; }

// To nearest, ties to even, so that -x gives the negative of x. Needs |x| <= 2^23.
FN int RoundToInt(float x) {
  float no_fraction = uintBitsToFloat(0x4b000000u | (floatBitsToUint(x) & 0x80000000u));  // ±2^23
  return int((x + no_fraction) - no_fraction);
}

// 1 / x within 2 ulp, by Newton's method from a guess made of the exponent. 1 / 0 is 0.
FN float Reciprocal(float x) {
  float size = abs(x);
  if (size < kLeastSize || size > kGreatestSize) return 0.0f;
  float r = uintBitsToFloat(kReciprocalGuess - floatBitsToUint(size));
  r = r + r * (1.0f - size * r);
  r = r + r * (1.0f - size * r);
  r = r + r * (1.0f - size * r);
  return x < 0.0f ? -r : r;
}

// a / b within 2 ulp. a / 0 is 0.
FN float Divide(float a, float b) {
  float r = Reciprocal(b);
  float quotient = a * r;
  return quotient + (a - quotient * b) * r;
}

// 1 / sqrt(x) within 2 ulp, by Newton's method. It is 0 unless x is positive.
FN float InverseSqrt(float x) {
  if (x < kLeastSize) return 0.0f;
  float r = uintBitsToFloat(kInverseSqrtGuess - (floatBitsToUint(x) >> 1));
  r = r + r * (0.5f - 0.5f * (x * r * r));
  r = r + r * (0.5f - 0.5f * (x * r * r));
  r = r + r * (0.5f - 0.5f * (x * r * r));
  return r;
}

// Within 2 ulp. The root of a negative is 0.
FN float Sqrt(float x) { return max(x, 0.0f) * InverseSqrt(x); }

// sin(2 pi turns) within 3e-7. Phases are kept in turns because those wrap without error.
FN float SinTurns(float turns) {
  float t = turns - floor(turns + 0.5f);
  float folded = min(abs(t), 0.5f - abs(t));
  float x = FlushTiny(t < 0.0f ? -folded : folded) * kTau;
  float x2 = x * x;
  // Taylor's series to x^11, for |x| <= pi / 2.
  float tail = -1.98412698e-4f + x2 * (2.75573192e-6f + x2 * -2.50521084e-8f);
  float sine = x * (1.0f + x2 * (-0.166666667f + x2 * (8.33333333e-3f + x2 * tail)));
  return min(max(sine, -1.0f), 1.0f);
}

FN float CosTurns(float turns) { return SinTurns(0.25f - abs(turns - floor(turns + 0.5f))); }

FN float Sin(float radians) { return SinTurns(radians * 0.159154943f); }
FN float Cos(float radians) { return CosTurns(radians * 0.159154943f); }

// 2^x within 2 ulp. It is 0 below 2^-100, and stops growing at 2^100.
FN float Exp2(float x) {
  if (x < -100.0f) return 0.0f;
  float bounded = min(x, 100.0f);
  int whole = RoundToInt(bounded);
  float y = (bounded - float(whole)) * 0.693147181f;
  // Taylor's series of e^y to y^7, for |y| <= ln(2) / 2.
  float tail = 4.16666667e-2f + y * (8.33333333e-3f + y * (1.38888889e-3f + y * 1.98412698e-4f));
  float series = 1.0f + y * (1.0f + y * (0.5f + y * (0.166666667f + y * tail)));
  return series * uintBitsToFloat(uint(whole + 127) << 23);
}

FN float Exp(float x) { return Exp2(min(max(x, -100.0f), 100.0f) * 1.44269504f); }

// It is 0 unless x is positive.
FN float Log2(float x) {
  if (x < kLeastSize) return 0.0f;
  // x = 2^exponent * m, with m between sqrt(1/2) and sqrt(2).
  int exponent = int((floatBitsToUint(x) + 0x004afb0du) >> 23) - 127;
  float m = uintBitsToFloat(floatBitsToUint(x) - (uint(exponent) << 23));
  // ln(m) = 2 atanh(s)
  float s = Divide(m - 1.0f, m + 1.0f);
  float s2 = s * s;
  float series = 1.0f + s2 * (0.333333333f + s2 * (0.2f + s2 * (0.142857143f + s2 * 0.111111111f)));
  return float(exponent) + 2.88539008f * s * series;
}

// It is 0 unless the base is positive.
FN float Pow(float base, float exponent) {
  return base < kLeastSize ? 0.0f : Exp2(exponent * Log2(base));
}

FN float Dot(vec3 a, vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

FN vec3 Cross(vec3 a, vec3 b) {
  return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

FN float Length(vec3 v) { return Sqrt(Dot(v, v)); }

FN vec3 DirectionOrZero(vec3 v) { return v * InverseSqrt(Dot(v, v)); }

#endif
