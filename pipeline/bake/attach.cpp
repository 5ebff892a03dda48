#include "pipeline/bake/attach.h"

#include <algorithm>

namespace squall::bake {

void FindContact(const Mesh& mesh, const Surface& surface, const glm::vec3& base, Contact& best) {
  constexpr float kPullToBase = 0.2F;
  // A card's stalk is often drawn in the middle of an edge, where there is no vertex.
  constexpr size_t kCardTriangles = 8;
  const Piece& piece = mesh.pieces[best.piece];
  const auto from_base = [&](uint32_t point) { return glm::distance(mesh.points[point], base); };
  const uint32_t likeliest = *std::ranges::min_element(piece.points, {}, from_base);
  const float nearest_to_base = from_base(likeliest);
  const auto consider = [&](uint32_t a, uint32_t b) {
    const glm::vec3 place = (mesh.points[a] + mesh.points[b]) * 0.5F;
    const float penalty = kPullToBase * std::max(glm::distance(place, base) - nearest_to_base, 0.F);
    if (penalty >= best.cost) return;
    const auto hit = surface.Nearest(place, best.cost - penalty);
    if (hit && hit->distance + penalty < best.cost) {
      best = {best.piece, {a, b}, *hit, hit->distance + penalty};
    }
  };
  // A good first answer keeps the other searches short.
  consider(likeliest, likeliest);
  for (const uint32_t point : piece.points) consider(point, point);
  if (piece.triangles.size() > kCardTriangles) return;
  for (const uint32_t triangle : piece.triangles) {
    const Triangle& corners = mesh.triangles[triangle];
    for (int i = 0; i < 3; ++i) consider(corners[i], corners[(i + 1) % 3]);
  }
}

std::vector<Contact> AttachPieces(const Mesh& mesh, const Indices& held, const Indices& loose) {
  constexpr float kTouching = 0.002F;
  // Without this, a long chain of pieces would take a round for each.
  constexpr float kGapGrowth = 1.2F;
  const Box box = mesh.BoxOf(held);
  const glm::vec3 base(box.center().x, box.min.y, box.center().z);
  std::vector<Contact> waiting, attached;
  for (const uint32_t piece : loose) waiting.push_back({.piece = piece});
  Indices newest = held;
  for (float gap = kTouching * mesh.box.diagonal(); !waiting.empty(); gap *= kGapGrowth) {
    const Surface surface(mesh, newest);
    float least = kFar;
    for (Contact& contact : waiting) {
      FindContact(mesh, surface, base, contact);
      least = std::min(least, contact.hit.distance);
    }
    gap = std::max(gap, least);
    newest.clear();
    std::erase_if(waiting, [&](const Contact& contact) {
      if (contact.hit.distance > gap) return false;
      attached.push_back(contact);
      newest.push_back(contact.piece);
      return true;
    });
  }
  return attached;
}

std::vector<Link> LinksOf(const Mesh& mesh, const std::vector<Contact>& contacts) {
  std::vector<Link> links;
  for (const Contact& contact : contacts) {
    for (const uint32_t corner : mesh.triangles[contact.hit.triangle]) {
      for (const uint32_t point : contact.points) links.push_back({point, corner});
    }
  }
  return links;
}

}  // namespace squall::bake
