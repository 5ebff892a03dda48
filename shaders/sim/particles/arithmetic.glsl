// The arithmetic of particle programs, beside that of math/exact.glsl.
#ifndef SQUALL_PARTICLES_ARITHMETIC_GLSL
#define SQUALL_PARTICLES_ARITHMETIC_GLSL

#include "shaders/sim/math/exact.glsl"

// The product of two numbers between these neither overflows nor is a denormal.
CONST float kLargestNumber = 1e18f;
CONST float kSmallestNumber = 1e-18f;

FN float Tame(float x) { return min(max(FlushTiny(x), -kLargestNumber), kLargestNumber); }

FN float Add(float a, float b) { return a + b; }
FN float Subtract(float a, float b) { return a - b; }
FN float Multiply(float a, float b) { return a * b; }
// It rounds twice, as the two would.
FN float MultiplyAdd(float a, float b, float c) { return a * b + c; }
FN float Less(float a, float b) { return a < b ? 1.0f : 0.0f; }
FN float Equal(float a, float b) { return a == b ? 1.0f : 0.0f; }
FN float Select(float condition, float a, float b) { return condition > 0.0f ? a : b; }

#endif
