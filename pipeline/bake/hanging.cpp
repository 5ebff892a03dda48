#include <algorithm>

#include "pipeline/bake/binding.h"
#include "pipeline/bake/gradient.h"
#include "pipeline/bake/roots.h"

namespace squall::bake {
namespace {

// The mask goes by height alone, so the two faces of thick cloth and all that is sewn on them stay
// together. The hem at the top, with any rod through it, stays still.
void HangFromTop(const Mesh& mesh, const Piece& piece, Binding& binding) {
  constexpr float kHem = 0.08F;
  const float top = piece.box.max.y - kHem * piece.box.size().y;
  const float length = top - piece.box.min.y;
  for (const uint32_t point : piece.points) {
    const glm::vec3& position = mesh.points[point];
    PointBinding& bound = binding.points[point];
    bound.group = piece.points.front();
    bound.reach = length;
    if (position.y >= top) continue;
    bound.mask = (top - position.y) / length;
    bound.edge = bound.mask;
    bound.pivot = {position.x, top, position.z};
  }
}

}  // namespace

Binding BindHanging(const Job& job) {
  const Mesh& mesh = job.mesh;
  Binding binding(mesh);
  const Surface frame(mesh, job.fixed);
  const Neighbours neighbours(mesh, job.moving, {});
  Walk walk(mesh);
  for (const uint32_t index : job.moving) {
    const Piece& piece = mesh.pieces[index];
    if (const auto roots = ChosenRoots(job, frame, piece)) {
      PaintGradient(job, walk, walk.Spread(mesh, neighbours, *roots), binding);
    } else {
      HangFromTop(mesh, piece, binding);
    }
  }
  // A hanging thing is a tree upside down.
  for (PointBinding& bound : binding.points) {
    bound.foot = bound.pivot;
    bound.share = bound.mask;
    bound.trunk_length = bound.reach;
  }
  return binding;
}

}  // namespace squall::bake
