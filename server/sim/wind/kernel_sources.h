// The volume's kernels, compiled as C++.
#pragma once

#include "server/compute/kernel_source.h"
#include "server/sim/wind/kernels.h"

namespace squall::kernel {

struct WindShift : Bindings {
#include "shaders/sim/wind/shift.comp"
};

struct WindDiffuse : Bindings {
#include "shaders/sim/wind/diffuse.comp"
};

struct WindMotor : Bindings {
#include "shaders/sim/wind/motor.comp"
};

struct WindForward : Bindings {
#include "shaders/sim/wind/forward.comp"
};

struct WindDemand : Bindings {
#include "shaders/sim/wind/demand.comp"
};

struct WindOffer : Bindings {
#include "shaders/sim/wind/offer.comp"
};

struct WindReverse : Bindings {
#include "shaders/sim/wind/reverse.comp"
};

struct WindFinish : Bindings {
#include "shaders/sim/wind/finish.comp"
};

struct WindChecksum : Bindings {
#include "shaders/sim/wind/checksum.comp"
};

struct WindClear : Bindings {
#include "shaders/sim/wind/clear.comp"
};
struct WindBlock : Bindings {
#include "shaders/sim/wind/block.comp"
};
struct WindShelteredMotor : Bindings {
#include "shaders/sim/wind/sheltered_motor.comp"
};
struct WindPressureFlow : Bindings {
#include "shaders/sim/wind/pressure_flow.comp"
};
struct WindPressurePush : Bindings {
#include "shaders/sim/wind/pressure_push.comp"
};
struct WindPressureMotor : Bindings {
#include "shaders/sim/wind/pressure_motor.comp"
};
struct WindPressureShift : Bindings {
#include "shaders/sim/wind/pressure_shift.comp"
};

}  // namespace squall::kernel
