// The volume's kernels, whose source is in shaders/sim/wind, and the types that they share with us.
#pragma once

#include "common/math/exact.h"
#include "server/compute/compute.h"

namespace squall::kernel {

#include "shaders/sim/wind/advection.glsl"
#include "shaders/sim/wind/grid.glsl"
#include "shaders/sim/wind/motor.glsl"
#include "shaders/sim/wind/pressure.glsl"

extern const Kernel kWindShift;
extern const Kernel kWindDiffuse;
extern const Kernel kWindMotor;
extern const Kernel kWindForward;
extern const Kernel kWindDemand;
extern const Kernel kWindOffer;
extern const Kernel kWindReverse;
extern const Kernel kWindFinish;
extern const Kernel kWindChecksum;
extern const Kernel kWindClear;
extern const Kernel kWindBlock;
extern const Kernel kWindShelteredMotor;
extern const Kernel kWindPressureFlow;
extern const Kernel kWindPressurePush;
extern const Kernel kWindPressureMotor;
extern const Kernel kWindPressureShift;

// What the motor kernel's twin keeps of a small motor, so as not to sample it again while it stays
// as it is. The kernel's third buffer has one for each stamp, and starts as zeros.
struct MotorMemo {
  static constexpr int kMostCells = 32;
  struct Cell {
    int index;
    ivec3 push;
  };

  MotorStamp stamp;
  int is_whole;
  int count;
  Cell cells[kMostCells];
};

}  // namespace squall::kernel
