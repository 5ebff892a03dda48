#include <algorithm>

#include "pipeline/bake/binding.h"
#include "pipeline/bake/gradient.h"
#include "pipeline/bake/roots.h"

namespace squall::bake {
namespace {

// Stands in for a head that the file does not hold: the ball that fits under the crown of the hair.
struct Skull {
  glm::vec3 center{0};
  float radius = 0;

  glm::vec3 Nearest(const glm::vec3& point) const {
    const float distance = glm::distance(point, center);
    return distance <= radius ? point : center + (point - center) * (radius / distance);
  }
};

Skull GuessSkull(const Mesh& mesh, const Indices& hair) {
  const Box all = mesh.BoxOf(hair);
  Skull skull{.radius = std::max(all.size().x, all.size().z) / 2};
  // Long hair spreads out below the head, so measure again, no lower than the ball's middle.
  for (int round = 0; round < 3; ++round) {
    Box crown;
    for (const uint32_t piece : hair) {
      for (const uint32_t point : mesh.pieces[piece].points) {
        if (mesh.points[point].y >= all.max.y - skull.radius) crown.Add(mesh.points[point]);
      }
    }
    skull.radius = (crown.size().x + crown.size().z) / 4;
    skull.center = {crown.center().x, all.max.y - skull.radius, crown.center().z};
  }
  return skull;
}

// Each mask holds a length. Over the whole mesh, so that short hairs move less than long ones.
void NormaliseTogether(const Job& job, Binding& binding) {
  float longest = 0;
  for (const PointBinding& bound : binding.points) longest = std::max(longest, bound.mask);
  if (longest == 0) return;
  for (const uint32_t piece : job.moving) {
    for (const uint32_t point : job.mesh.pieces[piece].points) {
      binding.points[point].mask /= longest;
      binding.points[point].reach = longest;
    }
  }
}

Indices GuessFurRoots(const Job& job, const Surface& skin, const Piece& piece) {
  const Mesh& mesh = job.mesh;
  const bool hangs = job.settings.shape() == v1::BakeSettings::BEARD;
  return LeastPoints(piece, [&](uint32_t point) {
    const glm::vec3& position = mesh.points[point];
    if (const auto hit = skin.Nearest(position)) return hit->distance;
    return hangs ? -position.y : glm::distance(position, mesh.box.center());
  });
}

}  // namespace

Binding BindHair(const Job& job) {
  const Mesh& mesh = job.mesh;
  Binding binding(mesh);
  const Surface scalp(mesh, job.fixed);
  const Skull skull = GuessSkull(mesh, job.moving);
  for (const uint32_t index : job.moving) {
    const Piece& piece = mesh.pieces[index];
    for (const uint32_t point : piece.points) {
      const glm::vec3& position = mesh.points[point];
      const auto hit = scalp.Nearest(position);
      PointBinding& bound = binding.points[point];
      bound.pivot = hit ? hit->position : skull.Nearest(position);
      bound.mask = glm::distance(position, bound.pivot);
      bound.group = piece.points.front();
    }
    for (const uint32_t root : ChosenRoots(job, scalp, piece).value_or(Indices{})) {
      binding.points[root].mask = 0;
    }
  }
  NormaliseTogether(job, binding);
  return binding;
}

Binding BindFur(const Job& job) {
  const Mesh& mesh = job.mesh;
  Binding binding(mesh);
  const Surface skin(mesh, job.fixed);
  const Neighbours neighbours(mesh, job.moving, {});
  Walk walk(mesh);
  for (const uint32_t index : job.moving) {
    const Piece& piece = mesh.pieces[index];
    std::optional<Indices> roots = ChosenRoots(job, skin, piece);
    if (!roots) roots = GuessFurRoots(job, skin, piece);
    const Indices points = walk.Spread(mesh, neighbours, *roots);
    PaintGradient(job, walk, points, binding);
    for (const uint32_t point : points) {
      const auto hit = skin.Nearest(mesh.points[point]);
      binding.points[point].mask = std::min(walk.distance[point], hit ? hit->distance : kFar);
    }
  }
  NormaliseTogether(job, binding);
  return binding;
}

}  // namespace squall::bake
