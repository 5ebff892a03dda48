// Steps each cloth in a work group of its own.
#include "shaders/sim/cloth/layout.glsl"
#include "shaders/sim/kernel.glsl"

GROUP_SIZE(kClothThreads, 1, 1);
PARAMS(ClothParams);
READS(0, int, patterns);
READS(1, int, inputs);
WRITES(2, float, states);
SHARES(3, float, work);

ClothJob job;

#define real float
#define real3 vec3

FN bool Any(bool holds) { return holds; }
FN real Pick(bool holds, real a, real b) { return holds ? a : b; }
FN real GuessInverseSqrt(real x) {
  return uintBitsToFloat(kInverseSqrtGuess - (floatBitsToUint(x) >> 1));
}

FN int Word(int at) { return patterns[at]; }
FN real Input(int at) { return uintBitsToFloat(uint(inputs[job.inputs_at + at])); }

FN real3 State(int node, int vector) {
  int at = 3 * ((job.first_node + node) * kStateVectors + vector);
  return vec3(states[at], states[at + 1], states[at + 2]);
}

FN void SetState(int node, int vector, real3 value) {
  int at = 3 * ((job.first_node + node) * kStateVectors + vector);
  states[at] = value.x;
  states[at + 1] = value.y;
  states[at + 2] = value.z;
}

FN real3 Work(int node, int vector) {
  int at = 3 * (job.first_node * kWorkVectors + vector * job.nodes + node);
  return vec3(work[at], work[at + 1], work[at + 2]);
}

FN void SetWork(int node, int vector, real3 value) {
  int at = 3 * (job.first_node * kWorkVectors + vector * job.nodes + node);
  work[at] = value.x;
  work[at + 1] = value.y;
  work[at + 2] = value.z;
}

#include "shaders/sim/cloth/solver.glsl"

#undef real
#undef real3

FN void Run(ivec3 id) {
  int at = id.y * kJobWords;
  job.nodes_at = inputs[at];
  job.springs_at = inputs[at + 1];
  job.sets_at = inputs[at + 2];
  job.nodes = inputs[at + 3];
  job.sets = inputs[at + 4];
  job.is_strand = inputs[at + 5];
  job.steps = inputs[at + 6];
  job.is_grounded = inputs[at + 7];
  job.pins_at = inputs[at + 8];
  job.pairs_at = inputs[at + 9];
  job.ellipsoids_at = inputs[at + 10];
  job.guards_at = inputs[at + 11];
  job.inputs = inputs[at + 12];
  job.inputs_at = inputs[at + 13];
  job.first_node = inputs[at + 14];
  Solve(params.first_step, params.end_step);
}
