#include "pipeline/builtin/plant_textures.h"

#include "pipeline/builtin/canvas.h"
#include "pipeline/builtin/numbers.h"

namespace squall::builtin {
namespace {

float SideOf(int index) { return index % 2 == 0 ? 1 : -1; }

// A shoot that bristles with needles. This year's growth, at the tip, is paler.
void PaintNeedles(Canvas& canvas, Dice dice, glm::vec2 from, float degrees, float length,
                  const glm::vec3& old_growth, const glm::vec3& new_growth) {
  const glm::vec2 to = from + Heading(degrees) * length;
  canvas.Stroke(from, to, 0.012F, 0.009F, old_growth * 0.75F, old_growth * 0.9F);
  const int needles = static_cast<int>(length * 190);
  for (int i = 0; i < needles; ++i) {
    const float t = Share(i, needles - 1);
    const glm::vec2 base = glm::mix(from, to, t);
    const float spread = SideOf(i) * dice[i].Between("spread", 20, 60) * (1 - 0.5F * t * t);
    const glm::vec3 color =
        glm::mix(old_growth, new_growth, t * t) * dice[i].Between("shade", 0.85F, 1.15F);
    canvas.Stroke(base, base + Heading(degrees + spread) * dice[i].Between("length", 0.034F, 0.05F),
                  0.0045F, 0.002F, color * 0.85F, color * 1.1F);
  }
}

void PaintBlossom(Canvas& canvas, Dice dice, glm::vec2 at) {
  const float turn = dice.Between("turn", 0, 72);
  for (int petal = 0; petal < 5; ++petal) {
    const glm::vec2 out = Heading(turn + 72 * static_cast<float>(petal));
    canvas.Stroke(at, at + out * 0.03F, 0.007F, 0.018F, Rgb(0xe8c9cf), Rgb(0xf7f1e8));
  }
  canvas.Stroke(at, at + 0.001F, 0.007F, 0.007F, Rgb(0xe0b23c), Rgb(0xe0b23c));
}

void PaintLeafyShoot(Canvas& canvas, Dice dice, const LeafyTwig& twig, glm::vec2 from,
                     float degrees, float length, const glm::vec3& color) {
  const glm::vec2 to = from + Heading(degrees) * length;
  canvas.Stroke(from, to, 0.007F, 0.004F, Rgb(0x54452f), Rgb(0x5c5c2e));
  const int leaves = 1 + static_cast<int>(2.7F * length / twig.leaf_length);
  for (int i = 1; i <= leaves; ++i) {
    const glm::vec2 base = glm::mix(from, to, Share(i, leaves));
    const float spread = i == leaves ? 0 : SideOf(i) * dice[i].Between("spread", 35, 65);
    const float size = twig.leaf_length * dice[i].Between("size", 0.75F, 1.05F);
    const glm::vec3 tint(dice[i].Between("yellow", 0.88F, 1.15F), 1, 1);
    canvas.Leaf(base, base + Heading(degrees + spread) * size, twig.leaf_width,
                color * tint * dice[i].Between("shade", 0.82F, 1.15F));
  }
}

// One of a frond's side blades, itself cut into lobes.
void PaintPinna(Canvas& canvas, glm::vec2 from, float degrees, float length,
                const glm::vec3& color) {
  const glm::vec2 to = from + Heading(degrees) * length;
  const int lobes = 2 * (2 + static_cast<int>(length * 60));
  for (int i = 0; i < lobes; ++i) {
    const float t = Share(i, lobes);
    const glm::vec2 base = glm::mix(from, to, t);
    const float size = (0.008F + 0.09F * length) * (1 - 0.8F * t * t);
    canvas.Stroke(base, base + Heading(degrees + SideOf(i) * 60) * size, 0.0052F, 0.003F,
                  color * 0.88F, color * (1 + 0.15F * t));
  }
  canvas.Stroke(from, to, 0.002F, 0.0015F, color * 1.15F, color * 1.2F);
}

}  // namespace

std::string PaintBark(const glm::vec3& furrow, const glm::vec3& ridge) {
  const Dice dice(1);
  const Dice warp = dice["warp"], plates = dice["plates"], grain = dice["grain"];
  const Dice patches = dice["patches"];
  Canvas canvas(128, 256, 1, furrow);
  canvas.Fill([&](glm::vec2 uv) {
    const glm::vec2 warped = uv + glm::vec2(0.04F * warp.Noise(uv, {8, 12}), 0);
    // Furrows follow a contour of the noise, so they fork and join.
    const float height = std::min(4.5F * std::abs(plates.Noise(warped, {18, 6}) - 0.5F), 1.0F);
    return glm::mix(furrow, ridge, std::sqrt(height)) * (0.8F + 0.3F * grain.Noise(uv, {64, 48})) *
           (0.88F + 0.24F * patches.Noise(uv, {3, 4}));
  });
  return canvas.Png();
}

std::string PaintNeedleSprays() {
  constexpr int kShoots = 14;
  Canvas canvas(192, 256, kFoliageTiles, Rgb(0x35552f));
  for (int tile = 0; tile < kFoliageTiles; ++tile) {
    const Dice dice = Dice(2)[tile];
    const float sun = Share(tile, kFoliageTiles - 1);
    const glm::vec3 old_growth = glm::mix(Rgb(0x26422b), Rgb(0x3a6038), sun);
    const glm::vec3 new_growth = glm::mix(Rgb(0x385a35), Rgb(0x6f9448), sun);
    canvas.SelectTile(tile);
    canvas.Stroke({0, 0}, {0, 0.5F}, 0.011F, 0.006F, Rgb(0x4a3828), Rgb(0x4a3828));
    for (int i = 0; i < kShoots; ++i) {
      const float t = Share(i, kShoots - 1);
      const glm::vec2 from(0, 0.05F + 0.7F * t);
      const float degrees = SideOf(i) * (50 - 12 * t + dice[i].Within("angle", 5));
      const float length = (0.43F - 0.3F * t) * dice[i].Between("length", 0.82F, 1);
      if (length > 0.25F) {
        PaintNeedles(canvas, dice[i]["fork"], from + Heading(degrees) * (0.45F * length),
                     degrees + SideOf(i) * 36, 0.36F * length, old_growth, new_growth);
      }
      PaintNeedles(canvas, dice[i], from, degrees, length, old_growth, new_growth);
    }
    PaintNeedles(canvas, dice["leader"], {0, 0.15F}, 0, 0.79F, old_growth, new_growth);
  }
  return canvas.Png();
}

std::string PaintLeafyTwigs(const LeafyTwig& twig) {
  Canvas canvas(256, 256, kFoliageTiles, glm::mix(twig.shaded, twig.sunlit, 0.4F));
  for (int tile = 0; tile < kFoliageTiles; ++tile) {
    const Dice dice = Dice(3)[tile];
    const glm::vec3 color = glm::mix(twig.shaded, twig.sunlit, Share(tile, kFoliageTiles - 1));
    canvas.SelectTile(tile);
    canvas.Stroke({0, 0}, {0, 0.4F}, 0.01F, 0.007F, Rgb(0x54452f), Rgb(0x54452f));
    for (int i = 0; i < twig.side_shoots; ++i) {
      const float t = Share(i, twig.side_shoots - 1);
      const glm::vec2 from(0, 0.1F + 0.45F * t);
      const float degrees = SideOf(i) * (56 - 18 * t + dice[i].Within("angle", 5));
      const float length = (0.55F - twig.leaf_length) * (1 - 0.25F * t * t);
      PaintLeafyShoot(canvas, dice[i], twig, from, degrees, length, color * (0.92F + 0.1F * t));
    }
    PaintLeafyShoot(canvas, dice["leader"], twig, {0, 0.3F}, 0, 0.66F - twig.leaf_length,
                    color * 1.05F);
    for (int i = 0; twig.blossom && i < 2 * tile - 1; ++i) {
      PaintBlossom(canvas, dice[i], {dice[i].Within("x", 0.22F), dice[i].Between("y", 0.4F, 0.7F)});
    }
  }
  return canvas.Png();
}

std::string PaintFronds() {
  constexpr int kPinnae = 48;
  Canvas canvas(170, 512, kFoliageTiles, Rgb(0x4c7a30));
  for (int tile = 0; tile < kFoliageTiles; ++tile) {
    const Dice dice = Dice(4)[tile];
    const glm::vec3 color = glm::mix(Rgb(0x3a6429), Rgb(0x72a03c), Share(tile, kFoliageTiles - 1));
    canvas.SelectTile(tile);
    for (int i = 0; i < kPinnae; ++i) {
      const float t = Share(i, kPinnae - 1);
      const float outline = Sine(35 + 140 * t) * dice[i].Between("length", 0.92F, 1);
      PaintPinna(canvas, {0, 0.16F + 0.81F * t * (1.35F - 0.35F * t)}, SideOf(i) * (84 - 28 * t),
                 0.158F * outline, color * dice[i].Between("shade", 0.92F, 1.08F));
    }
    canvas.Stroke({0, 0}, {0, 0.99F}, 0.0055F, 0.002F, Rgb(0x5b4f2a), color * 1.2F);
  }
  return canvas.Png();
}

}  // namespace squall::builtin
