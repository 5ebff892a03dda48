#include "pipeline/cards/layout.h"

#include <stb_rect_pack.h>

#include "pipeline/cards/photograph.h"

namespace squall::cards {
namespace {

// Below this, `View::down` is too level to say anything about a card's height.
constexpr float kLeastSlope = 0.05F;

// A card's front is the side that most of its patches face.
Card CardOn(Plane plane, std::vector<Patch> patches) {
  double facing = 0;
  for (const Patch& patch : patches) facing += patch.area * glm::dot(patch.normal, plane.normal);
  if (facing < 0) plane = {-plane.normal, -plane.offset};
  return {View::From(plane.normal), plane.offset, std::move(patches)};
}

// Leaves are drawn once, which keeps a crown as dense as it was. A solid would crack where it
// passes from one card to the next, so it is also drawn on others that it lies nearly as close to.
void AddNeighbours(const Subject& subject, std::span<const Patch> patches,
                   const Assignment& assignment, int index, Card& card) {
  const Plane& plane = assignment.planes[index];
  for (size_t i = 0; i < patches.size(); ++i) {
    const Patch& patch = patches[i];
    const float distance = plane.DistanceTo(patch);
    if (assignment.plane_of_patch[i] == index || distance > 1.5F * assignment.error) continue;
    const float own = assignment.planes[assignment.plane_of_patch[i]].DistanceTo(patch);
    const bool shared =
        !subject.IsCutOut(patch.face) && distance <= 2 * own && plane.Facing(patch) > 0.2F;
    (shared ? card.patches : card.nearby).push_back(patch);
  }
}

// Where along `View::down` the card is at that height.
float RowAtHeight(const Card& card, float y) {
  return (y - card.view.toward.y * card.offset) / card.view.down.y;
}

// Returns whether anything is left.
bool Crop(const Subject& subject, float half_height, Card& card) {
  constexpr float kPixelsToSize = 256;
  View& view = card.view;
  view.low = glm::vec2(1);
  view.high = glm::vec2(-1);
  for (const Patch& patch : card.patches) {
    for (const glm::vec3& corner : patch.corners) {
      view.low = glm::min(view.low, view.Flatten(corner));
      view.high = glm::max(view.high, view.Flatten(corner));
    }
  }
  if (view.down.y < -kLeastSlope) {
    view.low.y = std::max(view.low.y, RowAtHeight(card, half_height));
    view.high.y = std::min(view.high.y, RowAtHeight(card, -half_height));
  }
  const glm::vec2 size = view.high - view.low;
  if (std::min(size.x, size.y) < 1e-6F) return false;
  view.pixels = glm::max(glm::ivec2(size * kPixelsToSize), 8);
  const std::vector<uint8_t> coverage = CountCoverage(subject, card.patches, view, 4);
  glm::ivec2 first = view.pixels, last(-1);
  for (int i = 0; i < std::ssize(coverage); ++i) {
    if (coverage[i] == 0) continue;
    first = glm::min(first, glm::ivec2(i % view.pixels.x, i / view.pixels.x));
    last = glm::max(last, glm::ivec2(i % view.pixels.x, i / view.pixels.x));
  }
  const glm::vec2 pixel = size / glm::vec2(view.pixels);
  view.low += pixel * glm::vec2(glm::max(first - 1, 0));
  view.high -= pixel * glm::vec2(glm::max(view.pixels - last - 2, 0));
  return last.x >= 0;
}

// Stretches the card that has the least way to go, if that is not far.
void ReachHeight(float y, bool is_top, std::vector<Card>& cards) {
  Card* nearest = nullptr;
  float least = 0.25F;
  for (Card& card : cards) {
    if (card.view.down.y >= -kLeastSlope) continue;
    const float gap = std::abs(RowAtHeight(card, y) - (is_top ? card.view.low : card.view.high).y);
    if (gap >= least) continue;
    least = gap;
    nearest = &card;
  }
  if (nearest == nullptr) return;
  (is_top ? nearest->view.low : nearest->view.high).y = RowAtHeight(*nearest, y);
  (is_top ? nearest->holds_top : nearest->holds_bottom) = true;
}

Patch HighestPointOf(const Subject& subject, const std::vector<Patch>& patches) {
  constexpr int kSteps = 16;
  Patch highest{.corners = {glm::vec3(-1), glm::vec3(-1), glm::vec3(-1)}, .area = 1};
  for (const Patch& patch : patches) {
    const auto& [a, b, c] = patch.corners;
    if (std::max({a.y, b.y, c.y}) <= highest.corners[0].y) continue;
    for (int i = 0; i <= kSteps; ++i) {
      for (int j = 0; i + j <= kSteps; ++j) {
        const glm::vec2 within = glm::vec2(i, j) / float{kSteps};
        const glm::vec3 point = Interpolate(a, b, c, within);
        const glm::vec2 place = patch.PlaceInFace(within);
        if (point.y <= highest.corners[0].y || !subject.Covers(patch.face, place)) continue;
        highest.corners.fill(point);
        highest.places.fill(place);
        highest.face = patch.face;
      }
    }
  }
  return highest;
}

Tip TipAt(const Subject& subject, const Patch& point) {
  constexpr float kNear = 0.08F;
  const Patch& face = subject.patches()[point.face];
  const glm::vec2& place = point.places[0];
  const std::array weights = {1 - place.x - place.y, place.x, place.y};
  const auto heaviest = std::ranges::max_element(weights) - weights.begin();
  if (glm::distance(face.corners[heaviest], point.center()) > kNear) return {point};
  Patch corner = point;
  corner.corners.fill(face.corners[heaviest]);
  corner.places.fill(face.places[heaviest]);
  return {point, corner};
}

void FindTips(const Subject& subject, std::vector<Card>& cards) {
  constexpr float kNearTheTop = 0.04F;
  float top = -1;
  for (Card& card : cards) {
    card.tips = {TipAt(subject, HighestPointOf(subject, card.patches)),
                 TipAt(subject, HighestPointOf(subject, card.nearby))};
    top = std::max(top, card.tips[0].point.center().y);
  }
  const float least = std::max(top - kNearTheTop, -1.0F);
  for (Card& card : cards) {
    std::erase_if(card.tips, [&](const Tip& tip) { return tip.point.center().y <= least; });
  }
}

bool TryPacking(float texels_to_size, int atlas_side, std::vector<Card>& cards) {
  // The packer's sort is not stable, so the rectangles go in one at a time, the tallest first.
  std::vector<Card*> order;
  for (Card& card : cards) {
    card.view.pixels = glm::ivec2((card.view.high - card.view.low) * texels_to_size) + 1;
    order.push_back(&card);
  }
  std::ranges::stable_sort(order, {}, [](const Card* card) { return -card->view.pixels.y; });
  stbrp_context packer;
  std::vector<stbrp_node> nodes(atlas_side);
  stbrp_init_target(&packer, atlas_side, atlas_side, nodes.data(), atlas_side);
  stbrp_setup_heuristic(&packer, STBRP_HEURISTIC_Skyline_BF_sortHeight);
  for (Card* card : order) {
    stbrp_rect rect{.w = card->view.pixels.x + 2 * kGutter, .h = card->view.pixels.y + 2 * kGutter};
    if (stbrp_pack_rects(&packer, &rect, 1) == 0) return false;
    card->corner = glm::ivec2(rect.x, rect.y) + kGutter;
  }
  return true;
}

}  // namespace

std::vector<Card> CropCards(const Subject& subject, std::span<const Patch> patches,
                            const Assignment& assignment, const Space& space) {
  std::vector<std::vector<Patch>> held(assignment.planes.size());
  for (size_t i = 0; i < patches.size(); ++i) {
    held[assignment.plane_of_patch[i]].push_back(patches[i]);
  }
  const float half_height = space.bounds.size().y / space.size / 2;
  std::vector<Card> cards;
  for (int index = 0; index < std::ssize(held); ++index) {
    if (held[index].empty()) continue;
    Card card = CardOn(assignment.planes[index], std::move(held[index]));
    AddNeighbours(subject, patches, assignment, index, card);
    if (Crop(subject, half_height, card)) cards.push_back(std::move(card));
  }
  FindTips(subject, cards);
  ReachHeight(half_height, true, cards);
  ReachHeight(-half_height, false, cards);
  return cards;
}

absl::Status PackCards(std::vector<Card>& cards, int atlas_side) {
  float fits = 0, too_fine = 2.0F * static_cast<float>(atlas_side);
  for (int round = 0; round < 12; ++round) {
    const float middle = (fits + too_fine) / 2;
    (TryPacking(middle, atlas_side, cards) ? fits : too_fine) = middle;
  }
  if (fits > 0 && TryPacking(fits, atlas_side, cards)) return absl::OkStatus();
  return BadInput("{} cards do not fit in an atlas of {}; give a larger atlas, or fewer cards",
                  cards.size(), atlas_side);
}

}  // namespace squall::cards
