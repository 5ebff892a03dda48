#version 450
// Shares the list among the models by their areas. What one does not need goes to the others.

#include "shaders/render/crumble/compute.glsl"

layout(local_size_x = 1) in;

// Thinning is random, so it aims four standard deviations short of the end of the list.
const float kAim = 0.989;

void main() {
  uint wanted = 0u;
  for (uint slot = 0u; slot < kMostCrumbles; ++slot) {
    wanted += work.wanted[slot];
    // The area is an estimate, which can miss a small model.
    work.area[slot] = max(work.area[slot], work.wanted[slot]);
  }
  // Births for each pixel of area. It only rises from round to round, as more models are content.
  float rate = 0.0;
  for (uint pass = 0u; pass < kMostCrumbles && wanted > kMostMoteBirths; ++pass) {
    float left = kAim * float(kMostMoteBirths), area = 0.0;
    for (uint slot = 0u; slot < kMostCrumbles; ++slot) {
      if (float(work.wanted[slot]) <= rate * float(work.area[slot])) {
        left -= float(work.wanted[slot]);
      } else {
        area += float(work.area[slot]);
      }
    }
    if (area == 0.0 || left / area <= rate) break;
    rate = left / area;
  }
  for (uint slot = 0u; slot < kMostCrumbles; ++slot) {
    float share = rate * float(work.area[slot]) / max(float(work.wanted[slot]), 1.0);
    work.granted[slot] = wanted > kMostMoteBirths ? share : 1.0;
    work.area[slot] = work.wanted[slot] = 0u;
  }
}
