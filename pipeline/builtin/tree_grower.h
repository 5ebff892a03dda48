// Grows a woody plant from a description of each order of its branches. The idea of describing a
// species so is from "Creation and Rendering of Realistic Trees" (SIGGRAPH 1995).
#pragma once

#include <vector>

#include "pipeline/builtin/numbers.h"
#include "pipeline/builtin/shapes.h"

namespace squall::builtin {

// A value at the first of a parent's children, and at the last.
struct Range {
  float first = 0;
  float last = 0;

  float At(float t) const { return first + (last - first) * t; }
};

// How the shoots of one order sit on their parent.
struct Sprouting {
  float per_metre = 1;
  Range along{0.2F, 0.95F};  // As shares of the parent's length.
  Range degrees{50, 40};     // Away from the parent.
  bool flat = false;         // To left and right, rather than in a spiral.
};

struct BranchOrder {
  Sprouting sprouting;
  Range length{0.5F, 0.3F};  // As a share of the parent's.
  float thickness = 0.6F;    // As a share of the parent's at that place.
  Range rise;                // Pull upward, at its base and at its tip.
  float wobble = 0;
  int sides = 3;
  int segments = 3;
};

struct Foliage {
  Sprouting sprouting;
  Range length;  // In metres, at the bottom of the plant and at its top.
  float width = 1;
  float droop = 0;
  float roll_degrees = 0;  // The most that a card is turned from facing the light.
  int segments = 1;
};

struct Species {
  uint32_t seed = 0;
  float trunk_length = 1;
  float trunk_radius = 0.1F;
  float trunk_wobble = 0;
  int trunk_sides = 9;
  int trunk_segments = 14;
  std::vector<BranchOrder> orders;
  Foliage foliage;
  glm::vec3 crown_center{0};
  float crown_radius = 1;
};

struct GrownTree {
  Mesh wood;
  Mesh foliage;  // Each card starts on a branch, and shows one of kFoliageTiles.
};

GrownTree GrowTree(const Species& species);

}  // namespace squall::builtin
