// shaders/sim/math as C++: kernel::Sqrt, kernel::ValueNoise and the rest. All are pure functions.
// The namespace also holds the part of GLSL that kernels may use.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <glm/common.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#define FN inline
#define CONST inline constexpr

namespace squall::kernel {

using uint = uint32_t;
using ivec2 = glm::ivec2;
using ivec3 = glm::ivec3;
using ivec4 = glm::ivec4;
using uvec2 = glm::uvec2;
using uvec3 = glm::uvec3;
using uvec4 = glm::uvec4;
using vec2 = glm::vec2;
using vec3 = glm::vec3;
using vec4 = glm::vec4;

// The vector forms are glm's, found through their arguments.
inline float abs(float x) { return std::fabs(x); }
inline int abs(int x) { return x < 0 ? -x : x; }
inline float floor(float x) { return std::floor(x); }
inline float min(float a, float b) { return b < a ? b : a; }
inline float max(float a, float b) { return a < b ? b : a; }
inline int min(int a, int b) { return b < a ? b : a; }
inline int max(int a, int b) { return a < b ? b : a; }
inline uint floatBitsToUint(float x) { return std::bit_cast<uint>(x); }
inline float uintBitsToFloat(uint x) { return std::bit_cast<float>(x); }

#include "shaders/sim/math/exact.glsl"
#include "shaders/sim/math/hash.glsl"
#include "shaders/sim/math/noise.glsl"
#include "shaders/sim/math/wind_sampler.glsl"

}  // namespace squall::kernel
