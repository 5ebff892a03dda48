#include <algorithm>

#include "pipeline/bake/binding.h"
#include "pipeline/bake/gradient.h"
#include "pipeline/bake/roots.h"

namespace squall::bake {
namespace {

// The mask goes by height alone, so the two faces of thick cloth and all that is sewn on them stay
// together. The hem at the top, with any rod through it, stays still.
void HangFromTop(const Mesh& mesh, const Piece& piece, const Piece& cloth, Binding& binding) {
  constexpr float kHem = 0.08F;
  const float top = cloth.box.max.y - kHem * cloth.box.size().y;
  const float length = top - cloth.box.min.y;
  for (const uint32_t point : piece.points) {
    const glm::vec3& position = mesh.points[point];
    PointBinding& bound = binding.points[point];
    bound.group = cloth.points.front();
    bound.reach = length;
    if (position.y >= top || length <= 0) continue;
    bound.mask = std::min((top - position.y) / length, 1.0F);
    bound.edge = bound.mask;
    bound.pivot = {position.x, top, position.z};
  }
}

// Not nails, tassels or badges, which go with the sheet that they are nearest.
Indices LargePieces(const Job& job) {
  const auto size = [&](uint32_t piece) { return job.mesh.pieces[piece].box.diagonal(); };
  const float least = 0.15F * size(std::ranges::max(job.moving, {}, size));
  Indices large = job.moving;
  std::erase_if(large, [&](uint32_t piece) { return size(piece) < least; });
  return large;
}

}  // namespace

Binding BindHanging(const Job& job) {
  const Mesh& mesh = job.mesh;
  Binding binding(mesh);
  const Surface frame(mesh, job.fixed);
  const Indices large = LargePieces(job);
  const Surface sheets(mesh, large);
  const Neighbours neighbours(mesh, job.moving, {});
  Walk walk(mesh);
  for (const uint32_t index : job.moving) {
    const Piece& piece = mesh.pieces[index];
    if (const auto roots = ChosenRoots(job, frame, piece)) {
      PaintGradient(job, walk, walk.Spread(mesh, neighbours, *roots), binding);
    } else {
      const auto near = std::ranges::binary_search(large, index)
                            ? std::nullopt
                            : sheets.Nearest(piece.box.center(), piece.box.diagonal());
      HangFromTop(mesh, piece, near ? mesh.pieces[mesh.PieceOfTriangle(near->triangle)] : piece,
                  binding);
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
