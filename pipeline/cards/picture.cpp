#include "pipeline/cards/picture.h"

#include "pipeline/cards/photograph.h"

namespace squall::cards {

CardPicture PhotographCard(const Subject& subject, const Card& card) {
  CardPicture picture(card.view.count());
  const auto expose = [&](std::span<const Patch> patches, int samples, float weight, float alpha) {
    const float share = 1.0F / static_cast<float>(samples);
    Photograph(subject, patches, card.view, samples, [&](size_t pixel, const Seen& seen) {
      CardTexel& texel = picture[pixel];
      texel.color += seen.color * (weight * share);
      texel.normal += seen.normal * (weight * share);
      texel.weight += weight * share;
      texel.alpha += alpha * share;
    });
  };
  // Small texels have less within them to average.
  const bool is_coarse = card.view.pixels.x < 400 * (card.view.high.x - card.view.low.x);
  expose(card.patches, is_coarse ? 9 : 4, 1, 1);
  expose(card.nearby, is_coarse ? 4 : 1, 0.05F, 0);
  return picture;
}

}  // namespace squall::cards
