#include "server/sim/wind/kernels.h"

#include "server/sim/wind/kernel_sources.h"
#include "server/sim/wind/twins/twins.h"

namespace squall::kernel {

// Each vec3 is followed by a scalar, so C++ lays these out as GLSL does.
static_assert(sizeof(Grid) == 32 && sizeof(MotorStamp) % 16 == 0);

const Kernel kWindShift{"wind/shift.comp", RunPlain<WindShift>};
const Kernel kWindDiffuse{"wind/diffuse.comp", RunPlain<WindDiffuse>, DiffuseTwin};
const Kernel kWindMotor{"wind/motor.comp", RunPlain<WindMotor>, MotorTwin};
const Kernel kWindForward{"wind/forward.comp", RunPlain<WindForward>, ForwardTwin};
const Kernel kWindDemand{"wind/demand.comp", RunPlain<WindDemand>, DemandTwin};
const Kernel kWindOffer{"wind/offer.comp", RunPlain<WindOffer>, OfferTwin};
const Kernel kWindReverse{"wind/reverse.comp", RunPlain<WindReverse>, ReverseTwin};
const Kernel kWindFinish{"wind/finish.comp", RunPlain<WindFinish>, FinishTwin};
const Kernel kWindChecksum{"wind/checksum.comp", RunPlain<WindChecksum>, ChecksumTwin};
const Kernel kWindClear{"wind/clear.comp", RunPlain<WindClear>, ClearTwin};
const Kernel kWindBlock{"wind/block.comp", RunPlain<WindBlock>};
const Kernel kWindShelteredMotor{"wind/sheltered_motor.comp", RunPlain<WindShelteredMotor>};
const Kernel kWindPressureFlow{"wind/pressure_flow.comp", RunPlain<WindPressureFlow>,
                               PressureFlowTwin};
const Kernel kWindPressurePush{"wind/pressure_push.comp", RunPlain<WindPressurePush>,
                               PressurePushTwin};
const Kernel kWindPressureMotor{"wind/pressure_motor.comp", RunPlain<WindPressureMotor>};
const Kernel kWindPressureShift{"wind/pressure_shift.comp", RunPlain<WindPressureShift>};

}  // namespace squall::kernel
