// The noise that leaves flutter in, after Feeley's "Interactive Wind and Vegetation in God of War".
// It compiles as GLSL and as C++.
#ifndef SQUALL_BEND_FLUTTER_GLSL
#define SQUALL_BEND_FLUTTER_GLSL

#include "shaders/sim/math/hash.glsl"

// Every octave repeats after this many metres, so a place in the noise can wrap unseen.
CONST float kFlutterPeriod = 32.0f;

// Three numbers from 0 to 1023.
FN vec3 FlutterCorner(uint key) {
  uint hash = (key ^ (key >> 15)) * kMixFirst;
  return vec3(float(int(hash >> 22)), float(int((hash >> 12) & 1023u)),
              float(int((hash >> 2) & 1023u)));
}

FN vec3 FlutterFace(uvec3 low, uvec3 high, uint z, vec3 t) {
  return Lerp(Lerp(FlutterCorner(low.x + low.y + z), FlutterCorner(high.x + low.y + z), t.x),
              Lerp(FlutterCorner(low.x + high.y + z), FlutterCorner(high.x + high.y + z), t.x),
              t.y);
}

// Value noise from -1 to 1, with 2^octave features to a metre. The octave is -5 or more.
FN vec3 FlutterOctave(vec3 place, int octave) {
  vec3 point = place * uintBitsToFloat(uint(octave + 127) << 23);
  vec3 corner = floor(point);
  vec3 t = point - corner;
  t = t * t * (3.0f - 2.0f * t);
  uint wrap = (1u << uint(octave + 5)) - 1u;
  uvec3 steps = uvec3(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);
  uvec3 cell = uvec3(ivec3(corner));
  uvec3 low = (cell & wrap) * steps;
  uvec3 high = ((cell + 1u) & wrap) * steps;
  uint seed = uint(octave + 6) * kGoldenStep;
  return Lerp(FlutterFace(low, high, low.z + seed, t), FlutterFace(low, high, high.z + seed, t),
              t.z) *
             0.00195503421f -
         1.0f;
}

// Four octaves stay fixed at powers of two, weighted by a triangle about the density. A change of
// density only fades them in and out, where scaling the noise would make it slide.
FN vec3 Flutter(vec3 place, float log2_density) {
  float below = floor(log2_density);
  float t = log2_density - below;
  int first = int(below) - 1;
  vec3 sum = FlutterOctave(place, first) * (1.0f - t) +
             FlutterOctave(place, first + 1) * (2.0f - t) +
             FlutterOctave(place, first + 2) * (1.0f + t) + FlutterOctave(place, first + 3) * t;
  // Independent octaves add as squares.
  return sum * InverseSqrt(6.0f - 4.0f * t * (1.0f - t));
}

#endif
