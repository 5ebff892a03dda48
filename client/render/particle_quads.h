// Turns a frame's sprites, streaks, ribbons and leaves into quads.
#pragma once

#include <glm/gtc/type_precision.hpp>
#include <vector>

#include "client/render/camera.h"
#include "client/render/snapshot.h"
#include "client/render/view_frustum.h"

namespace squall::render {

// As shaders/render/sprite.vert and leaf.vert read it, relative to the camera.
struct QuadVertex {
  glm::vec3 position;
  glm::u8vec4 color;  // Display values, and opacity.
  // A leaf's normal. For the rest: where the corner is in a disc of radius 1, the glow, and how
  // much like a cloud it is.
  glm::i8vec4 shape;
  float soft_metres = 0;  // It fades out this near to what is behind it.
  float seed = 0;
};

// Four vertices each.
struct ParticleQuads {
  std::vector<QuadVertex> soft;  // From the farthest to the nearest.
  std::vector<QuadVertex> leaves;
  std::vector<Sphere> casters;  // Around each emitter's leaves.
};

ParticleQuads BuildParticleQuads(const Snapshot& snapshot, const Camera& camera, double aspect,
                                 double shaded_rows);

// Its columns are a particle's right, up and forward, from directions that may be anything.
glm::mat3 AxesOfParticle(const glm::vec3& normal, const glm::vec3& facing);

}  // namespace squall::render
