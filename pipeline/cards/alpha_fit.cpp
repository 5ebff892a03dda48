#include "pipeline/cards/alpha_fit.h"

#include <glm/mat2x2.hpp>
#include <glm/matrix.hpp>

#include "pipeline/cards/likeness.h"
#include "pipeline/cards/photograph.h"

namespace squall::cards {
namespace {

constexpr int kFitSamples = 4;
constexpr float kSolid = 0.5F;
// A push toward the side of the alpha test that a texel is on. Without it, texels come to rest on
// the cutoff itself, where any filtering flips them.
constexpr float kLoyalty = 0.6F;

// Values on a card, with a border of one cell so that a bilinear read needs no test.
class Field {
 public:
  // The cell at the top left of a place, and how far beyond it the place is.
  struct Tap {
    int cell;
    glm::vec2 share;
  };

  explicit Field(const glm::ivec2& size)
      : size_(size), stride_(size.x + 2), values_(static_cast<size_t>(stride_) * (size.y + 2)) {}

  const glm::ivec2& size() const { return size_; }
  float& operator[](const glm::ivec2& cell) { return values_[(cell.y + 1) * stride_ + cell.x + 1]; }

  // The place is in cells, from 0 to the size.
  Tap TapAt(glm::vec2 place) const {
    place = glm::clamp(place + 0.5F, glm::vec2(1), glm::vec2(size_));
    const glm::ivec2 cell(place);
    return {cell.y * stride_ + cell.x, place - glm::vec2(cell)};
  }
  float Read(const Tap& tap) const {
    const float* at = &values_[tap.cell];
    return glm::mix(glm::mix(at[0], at[1], tap.share.x),
                    glm::mix(at[stride_], at[stride_ + 1], tap.share.x), tap.share.y);
  }
  void Add(const Tap& tap, float amount) {
    const auto add = [](float& value, float more) { value = std::clamp(value + more, 0.0F, 1.0F); };
    float* at = &values_[tap.cell];
    const float lower = amount * tap.share.y, upper = amount - lower;
    add(at[0], upper * (1 - tap.share.x));
    add(at[1], upper * tap.share.x);
    add(at[stride_], lower * (1 - tap.share.x));
    add(at[stride_ + 1], lower * tap.share.x);
  }
  void MoveToward(const Field& goal, float most) {
    for (size_t i = 0; i < values_.size(); ++i) {
      values_[i] += std::clamp(goal.values_[i] - values_[i], -most, most);
    }
  }
  bool IsSetAt(const Tap& tap) const { return values_[tap.cell] > 0; }

 private:
  glm::ivec2 size_;
  int stride_;
  std::vector<float> values_;
};

template <typename Visit>
void ForEachCell(const glm::ivec2& size, Visit visit) {
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) visit(glm::ivec2(x, y), y * size.x + x);
  }
}

// One card's alpha, no finer than silhouettes can tell apart.
struct FittedCard {
  FittedCard(const Card& from, const CardPicture& picture)
      : card(from), drawn(SizeFor(from)), alpha(drawn), open(drawn) {
    Field counts = drawn;
    ForEachCell(card.view.pixels, [&](const glm::ivec2& texel, int index) {
      const glm::ivec2 cell = texel * drawn.size() / card.view.pixels;
      drawn[cell] += picture[index].alpha;
      counts[cell] += 1;
      if (picture[index].weight == 0) return;
      for (int i = 0; i < 4; ++i) open[cell - glm::ivec2(i % 2, i / 2)] = 1;
    });
    ForEachCell(drawn.size(), [&](const glm::ivec2& cell, int) { drawn[cell] /= counts[cell]; });
    alpha = drawn;
  }

  static glm::ivec2 SizeFor(const Card& card) {
    constexpr float kCellsToSize = 320;
    return glm::min(card.view.pixels,
                    glm::ivec2((card.view.high - card.view.low) * kCellsToSize) + 1);
  }

  void ApplyTo(CardPicture& picture) const {
    const glm::vec2 scale = glm::vec2(drawn.size()) / glm::vec2(card.view.pixels);
    ForEachCell(card.view.pixels, [&](const glm::ivec2& texel, int index) {
      const Field::Tap tap = drawn.TapAt((glm::vec2(texel) + 0.5F) * scale);
      float& value = picture[index].alpha;
      value = std::clamp(value + alpha.Read(tap) - drawn.Read(tap), 0.0F, 1.0F);
    });
  }

  const Card& card;
  Field drawn;
  Field alpha;
  // Set at the taps that touch something of the source. Alpha may grow only there.
  Field open;
};

// Stochastic gradient descent on the squared difference of each pixel's coverage. Cards are drawn
// with their alpha test, and the gradient passes through the test as if it were not there.
class Descent {
 public:
  explicit Descent(std::vector<FittedCard>& cards) : cards_(cards) {}

  void Step(const View& view, const std::vector<uint8_t>& wanted, float rate) {
    hits_.clear();
    layers_.assign(view.count() * kFitSamples, 0);
    for (FittedCard& card : cards_) Draw(card, view);
    covered_.assign(view.count(), 0);
    for (size_t i = 0; i < layers_.size(); ++i) covered_[i / kFitSamples] += layers_[i] > 0 ? 1 : 0;
    for (const Hit& hit : hits_) {
      // Behind or before another card, it makes no difference to the silhouette.
      if (layers_[hit.sample] != hit.layer) continue;
      const size_t pixel = hit.sample / kFitSamples;
      // The goal is steepened about a half, so that an outline which varies with the direction
      // comes out crisp and not as dust.
      const int goal = std::clamp(2 * wanted[pixel] - kFitSamples / 2, 0, kFitSamples);
      const float gap = static_cast<float>(goal - covered_[pixel]) + kLoyalty * (hit.layer - 0.5F);
      hit.alpha->Add(hit.tap, gap * rate / kFitSamples);
    }
  }

 private:
  struct Hit {
    Field* alpha;
    Field::Tap tap;
    uint32_t sample;
    uint8_t layer;  // 1 if it passed the alpha test.
  };

  void Draw(FittedCard& fitted, const View& view) {
    const glm::vec2 size(fitted.alpha.size());
    const glm::vec2 origin = view.PixelOf(fitted.card.PlaceAt({0, 0}));
    const glm::vec2 across = view.PixelOf(fitted.card.PlaceAt({1, 0})) - origin;
    const glm::vec2 down = view.PixelOf(fitted.card.PlaceAt({0, 1})) - origin;
    const glm::mat2 pixels_of_cells(across / size.x, down / size.y);
    if (std::abs(glm::determinant(pixels_of_cells)) < 1e-6F) return;
    const glm::mat2 cells_of_pixels = glm::inverse(pixels_of_cells);
    const auto first =
        static_cast<int>(origin.y + std::min(across.y, 0.0F) + std::min(down.y, 0.0F));
    const auto last =
        static_cast<int>(origin.y + std::max(across.y, 0.0F) + std::max(down.y, 0.0F));
    for (int n = 0; n < kFitSamples; ++n) {
      const glm::vec2 offset = SampleOffset(n, kFitSamples) - origin;
      for (int y = std::max(first, 0); y <= std::min(last, view.pixels.y - 1); ++y) {
        DrawRow(fitted, cells_of_pixels * (offset + glm::vec2(0, y)), cells_of_pixels[0],
                view.pixels.x, y * view.pixels.x * kFitSamples + n);
      }
    }
  }

  // The sample of column x lies on the card at `start + x step`.
  void DrawRow(FittedCard& fitted, const glm::vec2& start, const glm::vec2& step, int columns,
               uint32_t first_sample) {
    float from = 0, to = static_cast<float>(columns - 1);
    for (int axis = 0; axis < 2; ++axis) {
      const float per_step = 1 / (std::abs(step[axis]) > 1e-9F ? step[axis] : 1e-9F);
      const float a = -start[axis] * per_step, b = a + fitted.alpha.size()[axis] * per_step;
      from = std::max(from, std::min(a, b));
      to = std::min(to, std::max(a, b));
    }
    if (from > to) return;
    for (int x = static_cast<int>(std::ceil(from)); x <= static_cast<int>(to); ++x) {
      const uint32_t sample = first_sample + x * kFitSamples;
      if (layers_[sample] > 1) continue;
      const Field::Tap tap = fitted.alpha.TapAt(start + step * static_cast<float>(x));
      if (!fitted.open.IsSetAt(tap)) continue;
      const uint8_t layer = fitted.alpha.Read(tap) >= kSolid ? 1 : 0;
      layers_[sample] += layer;
      if (layers_[sample] != layer) continue;
      // Filled in place, since copying a temporary here stalls the processor.
      Hit& hit = hits_.emplace_back();
      hit.alpha = &fitted.alpha;
      hit.tap.cell = tap.cell;
      hit.tap.share = tap.share;
      hit.sample = sample;
      hit.layer = layer;
    }
  }

  std::vector<FittedCard>& cards_;
  std::vector<Hit> hits_;
  // For each sample, how many cards cover it, up to 2.
  std::vector<uint8_t> layers_;
  std::vector<uint8_t> covered_;
};

// Away from an edge, alpha in between changes nothing at full size, but would haze the mip levels.
void Harden(const glm::ivec2& size, CardPicture& picture) {
  std::vector<uint8_t> solid(picture.size());
  for (size_t i = 0; i < solid.size(); ++i) solid[i] = picture[i].alpha >= kSolid ? 1 : 0;
  ForEachCell(size, [&](const glm::ivec2& texel, int index) {
    if (picture[index].alpha == solid[index]) return;
    for (int i = 0; i < 9; ++i) {
      const glm::ivec2 at = glm::clamp(texel + glm::ivec2(i % 3, i / 3) - 1, {0, 0}, size - 1);
      if (solid[at.y * size.x + at.x] != solid[index]) return;
    }
    picture[index].alpha = solid[index];
  });
}

}  // namespace

absl::Status FitAlpha(const Subject& source, const std::vector<Card>& cards,
                      std::vector<CardPicture>& pictures, Progress progress) {
  constexpr int kViews = 96;
  constexpr int kRounds = 3;
  constexpr float kRate = 0.6F;
  // Every few steps alpha goes back a little toward what was drawn, so that leaves stay leaves
  // wherever the silhouettes have little to say.
  constexpr float kRelapse = 0.1F;
  std::vector<FittedCard> fitted;
  fitted.reserve(cards.size());
  for (size_t i = 0; i < cards.size(); ++i) fitted.emplace_back(cards[i], pictures[i]);
  std::vector<glm::vec3> directions = SpiralDirections(kViews);
  // Things are seen from the side more often than from above.
  for (glm::vec3& toward : directions) toward = glm::normalize(toward * glm::vec3(1, 0.6F, 1));
  std::vector<std::pair<View, std::vector<uint8_t>>> targets;
  Descent descent(fitted);
  for (int step = 0; step < kRounds * kViews; ++step) {
    const double done = static_cast<double>(step) / (kRounds * kViews);
    RETURN_IF_ERROR(progress(done));
    if (step < kViews) {
      // A stride, so that each view is far from the one before.
      const View view = FrameAll(source.patches(), directions[step * 37 % kViews], kJudgedPixels);
      targets.emplace_back(view, CountCoverage(source, source.patches(), view, kFitSamples));
    }
    const auto& [view, wanted] = targets[step % kViews];
    const auto rate = static_cast<float>(kRate * (1 - done));
    descent.Step(view, wanted, rate);
    if (step % 16 != 0) continue;
    for (FittedCard& card : fitted) card.alpha.MoveToward(card.drawn, rate * kRelapse);
  }
  for (size_t i = 0; i < cards.size(); ++i) {
    fitted[i].ApplyTo(pictures[i]);
    Harden(cards[i].view.pixels, pictures[i]);
  }
  return absl::OkStatus();
}

}  // namespace squall::cards
