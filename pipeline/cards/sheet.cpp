// The comparison sheet: a column for each direction, and a row for each way of looking.

#include <cmath>

#include "common/assets/light.h"
#include "pipeline/cards/cluster.h"
#include "pipeline/cards/likeness.h"
#include "pipeline/cards/photograph.h"

// It defines more than is used here.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb_easy_font.h>
#pragma GCC diagnostic pop

namespace squall {
namespace cards {
namespace {

constexpr int kTile = 2 * kJudgedPixels;
constexpr int kCaption = 28;
constexpr std::array kSheetDirections = {0, 5, 10, 12, 15, 8};
constexpr int kSheetRows = 4;
constexpr glm::vec3 kPaper(0.86F, 0.88F, 0.9F);
constexpr glm::vec3 kInk(0.02F, 0.025F, 0.03F);

// Linear light, `kTile` a side.
using Tile = std::vector<glm::vec3>;

// A sun over the viewer's left shoulder, and a sky.
glm::vec3 Lit(const glm::vec3& color, const glm::vec3& normal, const View& view) {
  const glm::vec3 sun = glm::normalize(view.toward - 0.6F * view.right - 0.8F * view.down);
  return color * (0.6F + 0.2F * normal.y + 1.1F * std::max(glm::dot(normal, sun), 0.0F));
}

Tile DrawTile(const Subject& subject, const View& view,
              absl::FunctionRef<glm::vec3(const Seen&)> color_of) {
  constexpr int kSamples = 9;
  Tile tile(view.count(), kPaper);
  Photograph(subject, subject.patches(), view, kSamples, [&](size_t pixel, const Seen& seen) {
    tile[pixel] += (Lit(color_of(seen), seen.normal, view) - kPaper) / float{kSamples};
  });
  return tile;
}

Tile DrawDifference(const Subject& source, const Subject& cluster, View view) {
  constexpr std::array kColors = {kPaper, glm::vec3(0.85F, 0.2F, 0.02F),
                                  glm::vec3(0.02F, 0.25F, 0.85F), glm::vec3(0.3F)};
  view.pixels = glm::ivec2(kJudgedPixels);
  const std::vector<bool> a = SilhouetteOf(source, view), b = SilhouetteOf(cluster, view);
  Tile tile(size_t{kTile} * kTile);
  for (size_t i = 0; i < tile.size(); ++i) {
    const size_t pixel = i / kTile / 2 * kJudgedPixels + i % kTile / 2;
    tile[i] = kColors[(a[pixel] ? 1 : 0) + (b[pixel] ? 2 : 0)];
  }
  return tile;
}

// Cards are told apart by their planes, since a finished cluster keeps no list of them.
std::vector<glm::vec3> HuesOfFaces(const Subject& cluster) {
  std::vector<glm::vec3> hues;
  const Patch* first = nullptr;
  float hue = 0;
  for (const Patch& patch : cluster.patches()) {
    if (first == nullptr || glm::dot(first->normal, patch.normal) < 0.9999F ||
        std::abs(glm::dot(first->normal, patch.center() - first->center())) > 1e-3F) {
      first = &patch;
      hue += 0.618F;
    }
    const glm::vec3 wave = glm::abs(2.0F * glm::fract(hue + glm::vec3(0, 1, 2) / 3.0F) - 1.0F);
    hues.push_back(0.03F + 0.55F * wave * wave);
  }
  return hues;
}

class Sheet {
 public:
  Sheet() : bitmap_{kTile * int{kSheetDirections.size()}, (kTile + kCaption) * kSheetRows} {
    bitmap_.rgba.resize(size_t{4} * bitmap_.width * bitmap_.height, 255);
  }

  void Paste(int row, int column, const Tile& tile) {
    const glm::ivec2 corner(column * kTile, row * (kTile + kCaption) + kCaption);
    for (int i = 0; i < kTile * kTile; ++i) Set(corner + glm::ivec2(i % kTile, i / kTile), tile[i]);
  }

  void Caption(int row, std::string text) {
    struct Corner {
      glm::vec3 place;
      uint32_t color;
    };
    std::vector<std::array<Corner, 4>> strokes(16 * text.size());
    strokes.resize(stb_easy_font_print(4, 3, text.data(), nullptr, strokes.data(),
                                       static_cast<int>(strokes.size() * sizeof(strokes[0]))));
    const glm::ivec2 corner(0, row * (kTile + kCaption));
    for (const auto& stroke : strokes) {
      const glm::ivec2 low(stroke[0].place * 2.0F), high(stroke[2].place * 2.0F);
      for (int y = low.y; y < high.y; ++y) {
        for (int x = low.x; x < std::min(high.x, bitmap_.width); ++x) {
          Set(corner + glm::ivec2(x, y), kInk);
        }
      }
    }
  }

  Bitmap Take() && { return std::move(bitmap_); }

 private:
  void Set(const glm::ivec2& pixel, const glm::vec3& light) {
    uint8_t* bytes = &bitmap_.rgba[size_t{4} * (pixel.y * bitmap_.width + pixel.x)];
    for (int i = 0; i < 3; ++i) bytes[i] = SrgbBytes::Get().Encode(light[i]);
  }

  Bitmap bitmap_;
};

Bitmap DrawSheet(const Subject& source, const Subject& cluster, const ClusterFigures& figures,
                 size_t source_triangles) {
  const std::vector<glm::vec3> hues = HuesOfFaces(cluster);
  const auto own_color = [](const Seen& seen) { return seen.color; };
  const auto hue = [&](const Seen& seen) { return hues[seen.face]; };
  Sheet sheet;
  for (int column = 0; column < std::ssize(kSheetDirections); ++column) {
    const View view = FrameAll(source.patches(), JudgedDirection(kSheetDirections[column]), kTile);
    sheet.Paste(0, column, DrawTile(source, view, own_color));
    sheet.Paste(1, column, DrawTile(cluster, view, own_color));
    sheet.Paste(2, column, DrawTile(cluster, view, hue));
    sheet.Paste(3, column, DrawDifference(source, cluster, view));
  }
  sheet.Caption(0, fmt::format("Source: {} triangles", source_triangles));
  sheet.Caption(1, fmt::format("Cluster: {} triangles", figures.triangles));
  sheet.Caption(2, fmt::format("Cards: {}. Faces moved by {:.1f}% of the size on average, and "
                               "{:.1f}% at most",
                               figures.cards, 100 * figures.mean_error, 100 * figures.error));
  sheet.Caption(3, fmt::format("Silhouettes: overlap {:.2f}, area {:.0f}%. Orange is lost, and "
                               "blue is gained",
                               figures.likeness.overlap, 100 * figures.likeness.area));
  return std::move(sheet).Take();
}

}  // namespace
}  // namespace cards

absl::StatusOr<Bitmap> DrawComparisonSheet(const v1::ModelAsset& model, const v1::BakeAsset& bake,
                                           const ClusterOptions& options, const Cluster& cluster) {
  const cards::Space space(BoundsOf(model));
  ASSIGN_OR_RETURN(const auto source,
                   cards::Subject::Load(model, space, cards::IsTinted(bake, options.mode)));
  ASSIGN_OR_RETURN(const auto made, cards::Subject::Load(cluster.model, space, false));
  return cards::DrawSheet(source, made, cluster.figures, TriangleCount(model));
}

}  // namespace squall
