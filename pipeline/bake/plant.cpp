#include <algorithm>
#include <numeric>

#include "pipeline/bake/attach.h"
#include "pipeline/bake/binding.h"
#include "pipeline/bake/gradient.h"
#include "pipeline/bake/ground.h"
#include "pipeline/bake/roots.h"
#include "pipeline/bake/skeleton.h"

namespace squall::bake {
namespace {

// Lengths as shares of the plant's height.
constexpr float kOnTheGround = 0.06F;
constexpr float kShortestLimb = 0.05F;
constexpr float kLongestTreeLeaf = 0.15F;

// Puts a point on the trunk that rises from `foot` to the top of the plant.
void StandOn(const Mesh& mesh, const glm::vec3& foot, uint32_t point, Binding& binding) {
  PointBinding& bound = binding.points[point];
  bound.foot = foot;
  bound.trunk_length = mesh.box.max.y - foot.y;
  if (bound.trunk_length <= 0) return;
  bound.share = std::clamp((mesh.points[point].y - foot.y) / bound.trunk_length, 0.0F, 1.0F);
}

void BindWood(const Job& job, Binding& binding) {
  const Mesh& mesh = job.mesh;
  const float height = mesh.box.size().y;
  const std::vector<float> ground = GroundLevels(mesh, job.fixed);
  Indices standing, loose, roots;
  std::vector<glm::vec3> feet(mesh.pieces.size());
  for (const uint32_t index : job.fixed) {
    const Piece& piece = mesh.pieces[index];
    if (piece.box.min.y > ground[index] + kOnTheGround * height / 2) {
      loose.push_back(index);
      continue;
    }
    standing.push_back(index);
    const Indices lowest = LeastPoints(piece, [&](uint32_t point) { return mesh.points[point].y; });
    feet[index] = mesh.Middle(lowest);
    for (const uint32_t point : lowest)
      feet[index].y = std::max(feet[index].y, mesh.points[point].y);
    roots.insert(roots.end(), lowest.begin(), lowest.end());
  }
  const Neighbours neighbours(mesh, job.fixed, LinksOf(mesh, AttachPieces(mesh, standing, loose)));
  Walk walk(mesh);
  const Indices points = walk.Spread(mesh, neighbours, roots);
  InferSkeleton(mesh, neighbours, walk, points, true, kShortestLimb * height, binding);
  for (const uint32_t point : points) {
    StandOn(mesh, feet[mesh.piece_of_point[walk.root[point]]], point, binding);
  }
}

// Of the triangle's corners, the one whose limb a leaf at `hit` should move with.
const PointBinding& CarrierAt(const Mesh& mesh, const Hit& hit, const Binding& binding) {
  return binding.points[std::ranges::min(mesh.triangles[hit.triangle], {}, [&](uint32_t corner) {
    return glm::distance(mesh.points[corner], hit.position);
  })];
}

// A leaf, or a card with a whole spray on it, that grows from wood.
void BindLeafToWood(const Job& job, const Walk& walk, const Indices& points, const Hit& hit,
                    Binding& binding) {
  const Mesh& mesh = job.mesh;
  const float height = mesh.box.size().y;
  const PointBinding carrier = CarrierAt(mesh, hit, binding);
  uint32_t bone = carrier.bone;
  if (walk.distance[points.back()] > 2 * kShortestLimb * height) {
    const glm::vec3 origin = mesh.points[points.front()];
    bone = AddBone(origin, origin + 2.0F * (mesh.Middle(points) - origin), bone, binding);
  }
  for (const uint32_t point : points) {
    PointBinding& bound = binding.points[point];
    bound.bone = bone;
    bound.reach = std::min(bound.reach, kLongestTreeLeaf * height);
    StandOn(mesh, carrier.foot, point, binding);
  }
}

// The whole crown of a stylised tree, as one surface.
bool IsCrown(const Mesh& mesh, const Piece& piece) {
  return piece.openness < 0.2F && piece.box.diagonal() > 0.5F * mesh.box.size().y;
}

// It is held wherever it comes near the wood, and each place moves with the limb that is nearest.
void BindCrown(const Job& job, const Piece& piece, const Surface& wood,
               const Neighbours& neighbours, Walk& walk, Binding& binding) {
  const Mesh& mesh = job.mesh;
  const auto hit_at = [&](uint32_t point) {
    return wood.Nearest(mesh.points[point]).value_or(Hit{});
  };
  const Indices roots = LeastPoints(
      piece, [&](uint32_t point) { return hit_at(point).distance; }, 0.15F);
  const Indices points = walk.Spread(mesh, neighbours, roots);
  PaintGradient(job, walk, points, binding);
  for (const uint32_t point : points) {
    const PointBinding carrier = CarrierAt(mesh, hit_at(point), binding);
    PointBinding& bound = binding.points[point];
    bound.bone = carrier.bone;
    bound.reach = std::min(bound.reach, kLongestTreeLeaf * mesh.box.size().y);
    StandOn(mesh, carrier.foot, point, binding);
  }
}

void BindLeaves(const Job& job, const Indices& leaves, const Surface& wood, Binding& binding) {
  const Mesh& mesh = job.mesh;
  const Neighbours neighbours(mesh, leaves, {});
  Walk walk(mesh);
  for (const uint32_t index : leaves) {
    const Piece& piece = mesh.pieces[index];
    std::optional<Indices> roots = ChosenRoots(job, wood, piece);
    if (!roots && IsCrown(mesh, piece)) {
      BindCrown(job, piece, wood, neighbours, walk, binding);
      continue;
    }
    const Hit near_middle = wood.Nearest(piece.box.center()).value_or(Hit{});
    // Leaves grow away from the trunk and, by a little, upward.
    glm::vec3 base = CarrierAt(mesh, near_middle, binding).foot;
    base.y = glm::mix(base.y, piece.box.center().y, 0.7F);
    Contact contact{.piece = index};
    if (roots) {
      contact.hit = wood.Nearest(mesh.Middle(*roots)).value_or(Hit{});
    } else {
      FindContact(mesh, wood, base, contact);
      roots = Indices(contact.points.begin(), contact.points.end());
    }
    const Indices points = walk.Spread(mesh, neighbours, *roots);
    PaintGradient(job, walk, points, binding);
    BindLeafToWood(job, walk, points, contact.hit, binding);
  }
}

// The two points of a piece that lie furthest apart along it, the lower first.
Link EndsOf(const Mesh& mesh, const Neighbours& neighbours, const Piece& piece, Walk& walk) {
  Link ends{};
  uint32_t from = piece.points.front();
  for (uint32_t& end : ends) {
    const Indices reached = walk.Spread(mesh, neighbours, {from});
    from = end = reached.back();
    walk.Forget(reached);
  }
  if (mesh.points[ends[1]].y < mesh.points[ends[0]].y) std::swap(ends[0], ends[1]);
  return ends;
}

// How far it is from `end` to the second nearest end of another piece, among pieces close to it in
// the file. Fronds crowd together at their roots and spread at their tips.
float Loneliness(const Mesh& mesh, const std::vector<Link>& ends, size_t own, uint32_t end) {
  constexpr size_t kWindow = 32;
  std::array<float, 2> nearest = {mesh.box.diagonal(), mesh.box.diagonal()};
  for (size_t i = own - std::min(own, kWindow); i < std::min(own + kWindow, ends.size()); ++i) {
    if (i == own) continue;
    const float distance = std::min(glm::distance(mesh.points[end], mesh.points[ends[i][0]]),
                                    glm::distance(mesh.points[end], mesh.points[ends[i][1]]));
    nearest = {std::min(nearest[0], distance),
               std::min(nearest[1], std::max(nearest[0], distance))};
  }
  return nearest[1];
}

// The lowest points will not do for a frond that arches over until its tip touches the ground.
Indices GroundRoots(const Mesh& mesh, const std::vector<Link>& ends, size_t own) {
  const auto [low, high] = ends[own];
  const Piece& piece = mesh.pieces[mesh.piece_of_point[low]];
  const float rise = mesh.points[high].y - mesh.points[low].y;
  const float span = glm::distance(mesh.points[low], mesh.points[high]);
  if (rise > 0.6F * span) {
    return LeastPoints(piece, [&](uint32_t point) { return mesh.points[point].y; });
  }
  const bool from_high =
      Loneliness(mesh, ends, own, high) + rise < Loneliness(mesh, ends, own, low);
  const glm::vec3 root = mesh.points[from_high ? high : low];
  // Where both ends are high, the piece is a tuft or a wide card that stands on its middle.
  const bool stands_on_middle = root.y - piece.box.min.y > 0.5F * piece.box.size().y && !from_high;
  return LeastPoints(piece, [&](uint32_t point) {
    return stands_on_middle ? mesh.points[point].y : glm::distance(mesh.points[point], root);
  });
}

// Stems that stand on the ground or have roots of their own, with all that hangs on each.
void BindStems(const Job& job, const Indices& pieces, const Surface& wood, Binding& binding) {
  const Mesh& mesh = job.mesh;
  const float height = mesh.box.size().y;
  const std::vector<float> ground = GroundLevels(mesh, pieces);
  Indices stems, standing, loose;
  std::vector<Indices> roots;
  for (const uint32_t index : pieces) {
    if (auto chosen = ChosenRoots(job, wood, mesh.pieces[index])) {
      stems.push_back(index);
      roots.push_back(*std::move(chosen));
    } else {
      const bool stands = mesh.pieces[index].box.min.y <= ground[index] + 2 * kOnTheGround * height;
      (stands ? standing : loose).push_back(index);
    }
  }
  Walk walk(mesh);
  const Neighbours unlinked(mesh, standing, {});
  std::vector<Link> ends;
  for (const uint32_t index : standing) {
    ends.push_back(EndsOf(mesh, unlinked, mesh.pieces[index], walk));
  }
  for (size_t i = 0; i < standing.size(); ++i) roots.push_back(GroundRoots(mesh, ends, i));
  stems.insert(stems.end(), standing.begin(), standing.end());

  const Neighbours neighbours(mesh, pieces, LinksOf(mesh, AttachPieces(mesh, stems, loose)));
  for (const Indices& stem_roots : roots) {
    const Indices points = walk.Spread(mesh, neighbours, stem_roots);
    PaintGradient(job, walk, points, binding);
    const float length = walk.distance[points.back()];
    if (length == 0) continue;
    InferSkeleton(mesh, neighbours, walk, points, false, 0.3F * length, binding);
    glm::vec3 foot = mesh.Middle(stem_roots);
    for (const uint32_t root : stem_roots) foot.y = std::max(foot.y, mesh.points[root].y);
    for (const uint32_t point : points) StandOn(mesh, foot, point, binding);
  }
}

}  // namespace

Binding BindPlant(const Job& job) {
  const Mesh& mesh = job.mesh;
  Binding binding(mesh);
  const Surface wood(mesh, job.fixed);
  if (wood.empty()) {
    BindStems(job, job.moving, wood, binding);
    return binding;
  }
  BindWood(job, binding);
  // Grass at the foot of a tree grows from the ground, and not from the trunk.
  const float ground = mesh.BoxOf(job.fixed).min.y + kOnTheGround * mesh.box.size().y / 4;
  Indices leaves, undergrowth;
  for (const uint32_t index : job.moving) {
    const Box& box = mesh.pieces[index].box;
    const bool alone = box.min.y <= ground && !wood.Nearest(box.center(), box.diagonal() / 2);
    (alone ? undergrowth : leaves).push_back(index);
  }
  BindLeaves(job, leaves, wood, binding);
  if (!undergrowth.empty()) BindStems(job, undergrowth, wood, binding);
  return binding;
}

}  // namespace squall::bake
