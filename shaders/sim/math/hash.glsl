// Integer hashes: for random numbers, and for the checksums of simulated state.
#ifndef SQUALL_MATH_HASH_GLSL
#define SQUALL_MATH_HASH_GLSL

#include "shaders/sim/math/exact.glsl"

// The multipliers are those of Chris Wellons's "lowbias32".
CONST uint kMixFirst = 0x7feb352du;
CONST uint kMixSecond = 0x846ca68bu;
// 2^32 over the golden ratio: its multiples spread evenly.
CONST uint kGoldenStep = 0x9e3779b9u;

// One to one, and each bit of x flips about half of the result's.
FN uint MixBits(uint x) {
  x = (x ^ (x >> 16)) * kMixFirst;
  x = (x ^ (x >> 15)) * kMixSecond;
  return x ^ (x >> 16);
}

// Chain it for more values: HashPair(HashPair(seed, element), tick).
FN uint HashPair(uint a, uint b) { return MixBits(MixBits(a + kGoldenStep) + b * kGoldenStep); }

// Uniform in [0, 1).
FN float UnitFloat(uint hash) { return float(hash >> 8) * 5.9604644775390625e-8f; }

// What the word at `index` adds to the two wrapping sums that make a state's checksum. Sums can
// be taken in any order. A zero adds nothing, so empty space need not be visited.
FN uvec2 ChecksumTerm(uint index, uint word) {
  uint mixed = word == 0u ? 0u : MixBits(word + index * kGoldenStep);
  return uvec2(mixed, (mixed ^ (mixed >> 13)) * kMixFirst);
}

// The word that stands for x in a checksum. Devices may differ on the sign of a zero.
FN uint ChecksumWord(float x) { return x == 0.0f ? 0u : floatBitsToUint(x); }

#endif
