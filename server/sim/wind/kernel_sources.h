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

}  // namespace squall::kernel
