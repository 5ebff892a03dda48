// Finds what carries what, in a model made of loose pieces.
#pragma once

#include <vector>

#include "pipeline/bake/surface.h"

namespace squall::bake {

// Where a piece comes nearest to a surface.
struct Contact {
  uint32_t piece = kNone;
  // A point of the piece, given twice; or the ends of an edge whose middle is nearest.
  Link points{};
  Hit hit;
  float cost = kFar;
};

// Improves `best` if the piece comes nearer to this surface. Among places that are about as near,
// it prefers the one toward `base`: the tip of a leaf often brushes another twig.
void FindContact(const Mesh& mesh, const Surface& surface, const glm::vec3& base, Contact& best);

// Hangs each of `loose` on one of `held`, or on a piece that is hung already. Pieces that touch go
// first, and the gap allowed then grows. A parent comes before its children in the result.
std::vector<Contact> AttachPieces(const Mesh& mesh, const Indices& held, const Indices& loose);

// Links that make each contact a way to walk.
std::vector<Link> LinksOf(const Mesh& mesh, const std::vector<Contact>& contacts);

}  // namespace squall::bake
