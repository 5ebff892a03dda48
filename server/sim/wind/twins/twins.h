// Hand-vectorised equals of the kernels in shaders/sim/wind. Read those first: they say what is
// computed, and the tests hold these to the same bits.
#pragma once

#include "server/compute/compute.h"

namespace squall::kernel {

void DiffuseTwin(const KernelCall& call);
void MotorTwin(const KernelCall& call);
void ForwardTwin(const KernelCall& call);
void DemandTwin(const KernelCall& call);
void OfferTwin(const KernelCall& call);
void ReverseTwin(const KernelCall& call);
void FinishTwin(const KernelCall& call);
void ChecksumTwin(const KernelCall& call);
void ClearTwin(const KernelCall& call);
void PressureFlowTwin(const KernelCall& call);
void PressurePushTwin(const KernelCall& call);

}  // namespace squall::kernel
