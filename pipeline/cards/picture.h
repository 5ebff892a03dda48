// What a card shows.
#pragma once

#include <vector>

#include "pipeline/cards/layout.h"

namespace squall::cards {

struct CardTexel {
  // Both are multiplied by `weight`, which is 0 where nothing was drawn.
  glm::vec3 color{0};
  glm::vec3 normal{0};
  float weight = 0;
  float alpha = 0;
};

// In rows from the top, of the size of the card's view.
using CardPicture = std::vector<CardTexel>;

// The card's own patches give it its alpha. Those near it only lend colour to the texels between.
CardPicture PhotographCard(const Subject& subject, const Card& card);

}  // namespace squall::cards
