// Moves newborn particles from the nursery to their places.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/math/exact.glsl"
#include "shaders/sim/particles/layout.glsl"

GROUP_SIZE(128, 1, 1);
PARAMS(PlaceParams);
WRITES(0, uint, particles);
READS(1, uint, nursery);
READS(2, int, places);

FN void Run(ivec3 id) {
  for (int field = 0; field < params.fields; ++field) {
    particles[WordOfPlace(places[id.x], field, params.fields)] =
        nursery[WordOfPlace(id.x, field, params.fields)];
  }
}
