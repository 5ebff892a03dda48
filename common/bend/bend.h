// shaders/render/bend/bend.glsl as C++: kernel::Bend and what it is given. All are pure functions.
#pragma once

#include "common/math/exact.h"

namespace squall::kernel {

#include "shaders/render/bend/bend.glsl"

// Phases are kept below this many turns. Every rate that multiplies one makes it a whole number.
inline constexpr double kPhaseWrap = 1000;

// How hard leaves flutter at a wind speed in m/s, from 0 to 1.
inline float FlutterStrength(float speed) { return speed / (speed + 8); }

// Turns of the waves' phase a second, for each unit of `waves.frequency`.
inline float WaveRate(float speed) { return 0.5F + 1.5F * FlutterStrength(speed); }

}  // namespace squall::kernel
