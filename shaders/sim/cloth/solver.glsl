// One tick of a cloth, after Rockenbeck's talk on the wind of Ghost of Tsushima: Verlet's method,
// springs in sets that share no node, anchors, and simple colliders. The talk's springs each mend a
// fixed share of their error, so its stiffness changes with the step. Here a tick is many small
// steps with one round of the springs each, and that share comes from a compliance, as in Macklin
// and others, "Small Steps in Physics Simulation".
//
// It is written for a `real` that may hold a float from each of several cloths, so it branches only
// on what they share. step.comp shows what an includer provides.

FN int Low(int word) { return word & kHalfMask; }
FN int High(int word) { return (word >> 16) & kHalfMask; }
FN bool IsPinned(int half_word) { return (half_word & kPinnedBit) != 0; }
FN float Number(int at) { return uintBitsToFloat(uint(Word(at))); }
FN real3 Input3(int at) { return real3(Input(at), Input(at + 1), Input(at + 2)); }
FN bool IsConfined() { return job.pairs_at < job.inputs || job.is_grounded != 0; }

// Within 0.2%, and never too large. Lengths under about a nanometre count as that.
FN real RoughInverseSqrt(real square) {
  real x = max(square, 1e-18f);
  real r = GuessInverseSqrt(x);
  return r * (1.5f - 0.5f * x * r * r);
}

// Within 5e-6.
FN real FineInverseSqrt(real square) {
  real r = RoughInverseSqrt(square);
  return r * (1.5f - 0.5f * square * r * r);
}

// Keeps state finite, and far from the denormals that devices differ on.
FN real Tidy(real x, float most) { return Pick(abs(x) < 1e-9f, 0.0f, min(max(x, -most), most)); }
FN real3 Tidy3(real3 v, float most) {
  return real3(Tidy(v.x, most), Tidy(v.y, most), Tidy(v.z, most));
}

FN real3 Turned(real3 v) {
  return Input3(kInTurn) * v.x + Input3(kInTurn + 3) * v.y + Input3(kInTurn + 6) * v.z;
}

// clang-format off
#include "shaders/sim/cloth/forces.glsl"
#include "shaders/sim/cloth/bounds.glsl"
// clang-format on

FN void Load(int node) {
  real3 position = Turned(State(node, 0));
  // It is slowed once a tick, since a step's share would be lost in rounding.
  real3 velocity = Turned(State(node, 1));
  real kept =
      max(Input(kInKept) - Input(kInStiction) * RoughInverseSqrt(Dot(velocity, velocity)), 0.0f);
  real3 move = velocity * (kept * Input(kInStepSeconds)) - Input3(kInJolt);
  int pin = Word(job.nodes_at + node * kNodeWords + kNodePin);
  if (pin != kNoIndex) {
    position = Input3(job.pins_at + 6 * pin);
    move = Input3(job.pins_at + 6 * pin + 3);
  } else if (IsConfined()) {
    // What a jump has left in the wrong place is put right with no velocity to show for it.
    position = Confined(node, 0.0f, 1, position, position);
  }
  SetWork(node, 0, position);
  SetWork(node, 1, position - move);
  SetWork(node, kWorkWind, WindAtNode(node, position));
}

FN void Store(int node, int now) {
  real3 position = Work(node, now);
  SetState(node, 0, Tidy3(position, kFarthestNode));
  SetState(node, 1, Tidy3((position - Work(node, 1 - now)) * Input(kInStepRate), kFastestNode));
}

FN void RunSprings(int now) {
  for (int at = job.sets_at; at < job.sets_at + job.sets * kSetWords; at += kSetWords) {
    int kind = Word(at);
    int first = job.springs_at + Word(at + 1) * kSpringWords;
    int count = Word(at + 2) - Word(at + 1);
    real gain = Input(kInGains + kind);
    if (kind == kBend) {
      FOR_EACH(i, count) Straighten(first + i * kSpringWords, now, gain);
    } else {
      FOR_EACH(i, count) Pull(first + i * kSpringWords, now, gain);
    }
    SYNC();
  }
}

FN void Solve(int first_step, int end_step) {
  if (first_step == 0) {
    FOR_EACH(node, job.nodes) Load(node);
    SYNC();
  }
  for (int taken = first_step; taken < min(end_step, job.steps); ++taken) {
    int now = taken & 1;
    FOR_EACH(node, job.nodes) Advance(node, now);
    SYNC();
    RunSprings(1 - now);
    FOR_EACH(node, job.nodes) Bound(node, 1 - now, taken + 1);
    SYNC();
  }
  if (first_step < job.steps && end_step >= job.steps) {
    FOR_EACH(node, job.nodes) Store(node, job.steps & 1);
  }
}
