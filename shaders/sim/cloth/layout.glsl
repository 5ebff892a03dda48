// How a cloth is laid out for the solver. server/sim/cloth/solver.cpp writes what this describes.
#ifndef SQUALL_CLOTH_LAYOUT_GLSL
#define SQUALL_CLOTH_LAYOUT_GLSL

#include "shaders/sim/math/exact.glsl"

CONST int kClothThreads = 64;

// A pattern is what cloths of one cut share. Most of its words hold two indices of nodes.
CONST int kHalfMask = 0x7fff;
CONST int kPinnedBit = 0x8000;  // In a spring's half: that node does not move.
CONST int kNoIndex = 0x7fff;

// The words of a node.
CONST int kNodePin = 0;      // Its place among the pins, or kNoIndex.
CONST int kNodeAcross = 1;   // Two neighbours, whose difference lies along the cloth.
CONST int kNodeAlong = 2;    // Two more. A strand has none.
CONST int kNodeAnchors = 3;  // Two pins, either of which may be kNoIndex.
CONST int kNodeReaches = 4;  // Two floats: the distance to each, along the cloth.
CONST int kNodeVanes = 6;    // Two words: the four vanes whose wind it blends.
CONST int kNodeWeights = 8;  // Four floats.
CONST int kNodeWords = 12;

// The words of a spring.
CONST int kSpringEnds = 0;
// Of a bend: the node between the ends, and in 32,768ths how far along from the first it lies.
CONST int kSpringMiddle = 1;
// A float: 1 over its length squared; or of a bend, its bow at rest.
CONST int kSpringRest = 2;
CONST int kSpringWords = 3;

// A set of springs that share no node is three words: its kind, and its first and end spring.
CONST int kStretch = 0;
CONST int kShear = 1;
CONST int kBend = 2;
CONST int kSetWords = 3;

// One cloth's work for a tick. Those at the start of the inputs say where all else is.
struct ClothJob {
  // Words of the patterns.
  int nodes_at;
  int springs_at;
  int sets_at;
  int nodes;
  int sets;
  int is_strand;
  int steps;
  int is_grounded;
  // Floats from the start of its own inputs. Each list ends where the next starts.
  int pins_at;
  int pairs_at;
  int ellipsoids_at;
  int guards_at;
  int inputs;
  // Cloths that agree on all of the above can be stepped together.
  int inputs_at;
  int first_node;
  int padding;
};
CONST int kJobWords = 16;

// A cloth's inputs are floats. Lengths are metres from its origin, which moves evenly through the
// tick, and the unit of time is one step.
CONST int kInTurn = 0;          // Three axes, which turn the state after a jump.
CONST int kInJolt = 9;          // The change in the origin's velocity.
CONST int kInStepSeconds = 12;  // The state's velocities are in m/s.
CONST int kInStepRate = 13;
CONST int kInScale = 14;  // Of the pattern.
CONST int kInPerScaleSquared = 15;
CONST int kInReachScale = 16;  // With the stretch that anchors allow.
CONST int kInGains = 17;       // The share of its error that a spring mends, for each kind.
CONST int kInGravity = 20;
CONST int kInKept = 21;  // The share of its velocity that damping leaves in a tick.
CONST int kInDrag = 22;  // These three are half the air's density over the cloth's, times its own.
CONST int kInLift = 23;
CONST int kInSkinDrag = 24;
CONST int kInFullSpeed = 25;  // At which the air would stop a node in one step.
CONST int kInFriction = 26;
CONST int kInGroundNormal = 27;
CONST int kInGroundLevel = 30;  // Along that normal, at the start of the tick.
CONST int kInGroundSlide = 31;
CONST int kInTurbulence = 34;
CONST int kInWaveNumber = 35;
CONST int kInPhases = 36;
CONST int kEddyWaves = 6;
CONST int kInStiction = 42;  // The speed that friction within the cloth takes in a tick.
CONST int kInVanes = 43;     // The wind at each.

// Whatever moves is given at the start of the tick, followed by what a step adds to it.
// A pair is two centres, each with its radius.
CONST int kPairFloats = 8;
// An ellipsoid is its centre, and three rows that take it to a sphere of radius 1.
CONST int kEllipsoidFloats = 12;
// Every node of a guarded cloth has a sphere to stay in: a centre, what a step adds to that, and a
// radius; then a plane to stay in front of: a normal, and how far behind the centre it is.
CONST int kGuardFloats = 11;

// State is a position and a velocity. Work is two positions that take turns, and the wind.
CONST int kStateVectors = 2;
CONST int kWorkVectors = 3;
CONST int kWorkWind = 2;
CONST float kFarthestNode = 1e4f;
CONST float kFastestNode = 300.0f;

// Of collisions, in the last step of a tick.
CONST int kLastRounds = 8;

// The directions of the waves that make turbulence, each as long as its frequency.
FN vec3 EddyWave(int wave) {
  return wave == 0   ? vec3(0.83f, 0.31f, 0.44f)
         : wave == 1 ? vec3(-0.52f, 0.67f, 0.71f)
         : wave == 2 ? vec3(0.62f, -0.38f, -0.57f)
         : wave == 3 ? vec3(1.13f, 0.94f, -1.21f)
         : wave == 4 ? vec3(1.47f, -0.59f, 0.83f)
                     : vec3(-1.31f, -0.77f, 1.02f);
}

struct ClothParams {
  // Which steps of the tick this dispatch takes.
  int first_step;
  int end_step;
};

#endif
