// Runs a particle program's code: as a kernel on any back end, and here as its two CPU forms.
#pragma once

#include <string>

#include "common/particles/code.h"
#include "server/compute/compute.h"

namespace squall {

// Its buffers are those of shaders/sim/particles/lookups.glsl, and each thread is a place.
class ProgramKernel {
 public:
  // The code must outlive it.
  explicit ProgramKernel(const particles::Code& code);

  // Good while this object is.
  Kernel kernel() const;

 private:
  const particles::Code* code_;
  std::string source_;
  std::string name_;
};

namespace kernel {

extern const Kernel kPlaceParticles;

// Where one of a code's values lies for the places of a block.
struct ValueLanes {
  float* first = nullptr;
  int step = 0;  // 1, or 0 for a uniform.
};

// For the twin, which leaves rare cases to these. Both take the places from `first_place` on.
void TendPlaces(const KernelCall& call, int first_place, int count);
void RunPlainly(const KernelCall& call, const particles::Instruction& instruction,
                const ValueLanes* values, int first_place, int count);

void ProgramTwin(const KernelCall& call);

}  // namespace kernel
}  // namespace squall
