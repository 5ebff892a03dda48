// Arithmetic that comes out differently on a device that fuses, reorders or rounds another way.
// A device is trusted if it agrees with this file compiled as C++.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/math/noise.glsl"

GROUP_SIZE(64, 1, 1);
PARAMS(int);  // Answers for each thread; at least 14.
WRITES(0, uint, answers);

FN void Run(ivec3 id) {
  uint bits = HashPair(uint(id.x), 0u);
  float a = UnitFloat(bits) * 20.0f - 10.0f;
  float b = UnitFloat(HashPair(bits, 1u)) * 1000.0f;
  float c = UnitFloat(HashPair(bits, 2u));
  int at = id.x * params;
  answers[at] = ChecksumWord(a * b + c);
  answers[at + 1] = ChecksumWord((a + b) - b);
  answers[at + 2] = ChecksumWord(a * b * c);
  answers[at + 3] = ChecksumWord(float(int(bits)));
  answers[at + 4] = uint(int(a * b));
  answers[at + 5] = uint(RoundToInt(a * b));
  answers[at + 6] = uint(RoundToInt(float(id.x) * -0.5f));
  answers[at + 7] = ChecksumWord(floor(a * b));
  answers[at + 8] = ChecksumWord(Divide(a, b));
  answers[at + 9] = ChecksumWord(Sqrt(b));
  answers[at + 10] = ChecksumWord(Sin(b) + Cos(a));
  answers[at + 11] = ChecksumWord(Exp(a));
  answers[at + 12] = ChecksumWord(Pow(b, c));
  answers[at + 13] = ChecksumWord(Length(ValueNoise(vec3(a, b, c), bits)));
}
