// From planes to rectangles: on the planes, and in the atlas.
#pragma once

#include <optional>
#include <vector>

#include "pipeline/cards/planes.h"
#include "pipeline/cards/raster.h"

namespace squall::cards {

// Texels that each card keeps free on every side.
inline constexpr int kGutter = 2;

// The highest point that some patches show. The eye follows a treetop, so a card gets a vertex
// there which moves exactly as the source does. Both are patches of no size.
struct Tip {
  Patch point;
  // The vertex of the source that mostly moves it, if that is near. It is the better one to follow,
  // since noise is sampled at vertices.
  std::optional<Patch> corner;
};

struct Card {
  // It sees the card's front, and has a pixel for each of its texels.
  View view;
  float offset = 0;
  std::vector<Patch> patches;
  // Those of other cards that lie close to this one.
  std::vector<Patch> nearby;
  // Of those two, if they reach the top of the model.
  std::vector<Tip> tips;
  // Of its first texel, in the atlas.
  glm::ivec2 corner{0};
  // It was stretched to the model's top or bottom, and must keep that edge though it be empty.
  bool holds_top = false;
  bool holds_bottom = false;

  // `share` runs from 0 to 1 across and down it.
  glm::vec3 PlaceAt(const glm::vec2& share) const {
    const glm::vec2 flat = glm::mix(view.low, view.high, share);
    return view.right * flat.x + view.down * flat.y + view.toward * offset;
  }
};

// A card for each plane that shows anything, cropped to what it shows. Together they are as tall as
// the model, since a scene scales and sways a model by its height.
std::vector<Card> CropCards(const Subject& subject, std::span<const Patch> patches,
                            const Assignment& assignment, const Space& space);

// Gives all cards the same texel size, the finest at which they fit.
absl::Status PackCards(std::vector<Card>& cards, int atlas_side);

}  // namespace squall::cards
