// The words that a kernel is declared with, as GLSL. server/compute/kernel_source.h has them as
// C++, and docs/kernels.md explains them.
#if !defined(SQUALL_KERNEL_GLSL) && !defined(__cplusplus)
#define SQUALL_KERNEL_GLSL

#include "shaders/sim/math/exact.glsl"

#define GROUP_SIZE(x, y, z) layout(local_size_x = x, local_size_y = y, local_size_z = z) in

// Whole groups cover the box of threads, so those outside it have nothing to do.
#define PARAMS(Type)                             \
  layout(push_constant) uniform Constants {      \
    ivec4 threads;                               \
    Type params;                                 \
  };                                             \
  void Run(ivec3 id);                            \
  void main() {                                  \
    ivec3 id = ivec3(gl_GlobalInvocationID);     \
    if (all(lessThan(id, threads.xyz))) Run(id); \
  }

#define READS(slot, Type, name) \
  layout(std430, binding = slot) readonly buffer Slot##slot { Type name[]; }
#define WRITES(slot, Type, name) \
  layout(std430, binding = slot) buffer Slot##slot { Type name[]; }
#define ACCUMULATES(slot, Type, name) WRITES(slot, Type, name)
#define SHARES(slot, Type, name) \
  layout(std430, binding = slot) coherent buffer Slot##slot { Type name[]; }

#define FOR_EACH(i, count) \
  for (int i = int(gl_LocalInvocationID.x); i < (count); i += int(gl_WorkGroupSize.x))
#define SYNC()           \
  memoryBarrierBuffer(); \
  barrier()

#define ACCUMULATE(element, amount) atomicAdd(element, amount)

#endif
