// What a particle program does before and after its own operations. The generated kernel includes
// it, and so does the interpreter.
#include "shaders/sim/particles/lookups.glsl"

// Returns the tag of a living particle. Otherwise it tends the place, and returns 0.
FN uint Begin(int place) {
  int at = WordOfPlace(place, kTagField, params.fields);
  uint tag = particles[at];
  uint fate = tag & kFateMask;
  if (fate == kAlive) return tag;
  if (fate == kStillborn) particles[at] = tag - kStillborn + kOverflowed;
  if (fate == kKilled || fate == kOverflowed) {
    for (int field = 0; field < params.fields; ++field) particles[at + field * kBlockPlaces] = 0u;
  }
  return 0u;
}

FN float Field(int place, int field) {
  return uintBitsToFloat(particles[WordOfPlace(place, field, params.fields)]);
}

// Stores a value, and returns its size.
FN float Keep(int place, int field, float value) {
  particles[WordOfPlace(place, field, params.fields)] = ChecksumWord(Tame(value));
  return abs(value);
}

FN void End(int place, uint tag, float kills, float largest, uint overflowed) {
  uint fate = largest >= kLargestNumber ? overflowed : (kills > 0.0f ? kKilled : kAlive);
  particles[WordOfPlace(place, kTagField, params.fields)] = tag - kAlive + fate;
}
