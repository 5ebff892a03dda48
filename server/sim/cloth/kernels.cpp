#include "server/sim/cloth/kernels.h"

#include "server/compute/kernel_source.h"

namespace squall::kernel {
namespace {

static_assert(sizeof(ClothJob) == kJobWords * sizeof(int));

struct ClothStep : Bindings {
#include "shaders/sim/cloth/step.comp"
};

}  // namespace

const Kernel kClothStep{"cloth/step.comp", RunGroups<ClothStep>, ClothStepTwin};

void StepOneCloth(const KernelCall& call, int job) {
  const ClothParams whole_tick{0, std::numeric_limits<int>::max()};
  KernelCall own = call;
  own.params = &whole_tick;
  RunGroup<ClothStep>(own, job);
}

}  // namespace squall::kernel
