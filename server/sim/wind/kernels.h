// The volume's kernels, whose source is in shaders/sim/wind, and the types that they share with us.
#pragma once

#include "common/math/exact.h"
#include "server/compute/compute.h"

namespace squall::kernel {

#include "shaders/sim/wind/advection.glsl"
#include "shaders/sim/wind/grid.glsl"
#include "shaders/sim/wind/motor.glsl"

extern const Kernel kWindShift;
extern const Kernel kWindDiffuse;
extern const Kernel kWindMotor;
extern const Kernel kWindForward;
extern const Kernel kWindDemand;
extern const Kernel kWindOffer;
extern const Kernel kWindReverse;
extern const Kernel kWindFinish;
extern const Kernel kWindChecksum;

}  // namespace squall::kernel
