#pragma once

#include "common/math/exact.h"
#include "server/compute/compute.h"

namespace squall::kernel {

#include "shaders/sim/cloth/layout.glsl"

// Its threads are kClothThreads by the count of jobs.
extern const Kernel kClothStep;

// The whole tick of one job, as plain C++.
void StepOneCloth(const KernelCall& call, int job);
void ClothStepTwin(const KernelCall& call);

}  // namespace squall::kernel
