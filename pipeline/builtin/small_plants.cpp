#include "pipeline/builtin/canvas.h"
#include "pipeline/builtin/generators.h"
#include "pipeline/builtin/numbers.h"
#include "pipeline/builtin/plant_textures.h"
#include "pipeline/builtin/shapes.h"

namespace squall::builtin {
namespace {

constexpr int kBloomTiles = 3;

std::string PaintBlooms() {
  constexpr int kPetals = 13;
  const glm::vec2 center(0, 0.5F);
  Canvas canvas(128, 128, kBloomTiles, Rgb(0xe79ac0));
  for (int tile = 0; const uint32_t hex : {0xd9569b, 0xf0a3c8, 0xf6eef0}) {
    const Dice dice = Dice(6)[tile];
    canvas.SelectTile(tile++);
    for (int i = 0; i < kPetals; ++i) {
      // Every second petal first, so that they overlap in two layers.
      const glm::vec2 out = Heading(720 * Share(i, kPetals) + dice[i].Within("turn", 4));
      const glm::vec3 color = Rgb(hex) * (0.86F + 0.14F * Share(i, kPetals));
      canvas.Stroke(center + out * 0.08F, center + out * dice[i].Between("length", 0.35F, 0.39F),
                    0.035F, 0.075F, color * Rgb(0xd890b8), color);
    }
    for (int i = 70; i > 0; --i) {
      const glm::vec2 floret = center + Heading(kGoldenDegrees * static_cast<float>(i)) *
                                            (0.11F * std::sqrt(Share(i, 70)));
      const glm::vec3 color = glm::mix(Rgb(0xb9741a), Rgb(0xf5c832), dice[i]["floret"].Unit());
      canvas.Stroke(floret, floret + 0.001F, 0.02F, 0.02F, color, color);
    }
  }
  return canvas.Png();
}

std::string PaintLanceLeaves() {
  Canvas canvas(40, 128, 2, Rgb(0x527f35));
  for (int tile = 0; const uint32_t hex : {0x456f2e, 0x62903c}) {
    canvas.SelectTile(tile++);
    canvas.Stroke({0, 0}, {0, 0.2F}, 0.016F, 0.014F, Rgb(hex), Rgb(hex));
    canvas.Leaf({0, 0.08F}, {0, 0.99F}, 0.3F, Rgb(hex));
  }
  return canvas.Png();
}

class FlowerClump {
 public:
  void AddStalk(Dice dice, float degrees, float openness) {
    const glm::vec3 out = Compass(degrees);
    const float height = (1.35F - 0.4F * openness) * dice.Between("height", 0.9F, 1.05F);
    const Curve stalk = GrowCurve(out * (0.07F * openness), kUp, height, 9, [&](float t) {
      return out * (openness * (1.1F - t)) + Compass(degrees + 90) * (0.3F * Sine(420 * t));
    });
    AddStem(stalk, 0.0065F, dice);
    for (int i = 0; i < 9; ++i) {
      const float t = 0.05F + 0.07F * static_cast<float>(i);
      AddLeaf(stalk.At(t), degrees + kGoldenDegrees * static_cast<float>(i), 0.3F - 0.24F * t,
              dice[i]);
    }
    for (int i = 0; i < 2; ++i) {
      const Dice own = dice["shoot"][i];
      const glm::vec3 aside =
          Compass(degrees + 150 * static_cast<float>(i) + own.Within("way", 70));
      AddStem(GrowCurve(stalk.At(own.Between("place", 0.45F, 0.7F)), Tilt(kUp, aside, 42),
                        own.Between("length", 0.22F, 0.36F), 4, [](float) { return kUp * 1.1F; }),
              0.004F, own);
    }
  }

  v1::ModelAsset Model() const {
    v1::ModelAsset model;
    stems_.AddTo(model, PlainMaterial("stems", Rgb(0x62853a), 0.7F));
    leaves_.AddTo(model, CutOutMaterial(model, "leaves", PaintLanceLeaves()));
    blooms_.AddTo(model, CutOutMaterial(model, "petals", PaintBlooms()));
    return model;
  }

 private:
  void AddStem(const Curve& stem, float radius, Dice dice) {
    stems_.AddTube(stem, 4, 1, [&](float t) { return radius * (1 - 0.45F * t); });
    const glm::vec3 facing =
        glm::normalize(stem.DirectionAt(1) + Compass(dice.Between("nod", 0, 360)) * 0.85F);
    const glm::vec3 right = Sideways(facing);
    const glm::vec3 up = glm::cross(facing, right);
    const float size = dice.Between("bloom", 0.06F, 0.085F);
    const float tile = std::floor(dice["colour"].Unit() * kBloomTiles);
    // A shallow cup, with its middle on the end of the stem.
    blooms_.AddSurface(2, 2, [&](int row, int column) {
      const glm::vec2 at(column - 1, row - 1);
      const glm::vec3 offset =
          right * at.x + up * at.y + facing * (0.28F * glm::length(at) + 0.04F);
      return Mesh::Vertex{stem.At(1) + offset * size,
                          {(tile + Share(column, 2)) / kBloomTiles, 1 - Share(row, 2)}};
    });
  }

  void AddLeaf(const glm::vec3& base, float degrees, float length, Dice dice) {
    const glm::vec3 out = Compass(degrees);
    leaves_.AddCard(GrowCurve(base, Tilt(kUp, out, dice.Between("angle", 30, 50)), length, 3,
                              [&](float) { return out * 0.6F - kUp * 1.5F; }),
                    {.across = glm::cross(out, kUp),
                     .width = 0.3F * length,
                     .fold = 0.18F,
                     .tile = dice["shade"].Unit() < 0.5F ? 0 : 1,
                     .tiles = 2});
  }

  Mesh stems_;
  Mesh leaves_;
  Mesh blooms_;
};

}  // namespace

// A shuttlecock of fronds. The old outer ones are dark and arch low; the young stand in the middle.
v1::ModelAsset Fern() {
  constexpr int kFronds = 26;
  Mesh fronds;
  for (int i = 0; i < kFronds; ++i) {
    const Dice dice = Dice(7)[i];
    const float youth = Share(i, kFronds);
    const glm::vec3 out = Compass(kGoldenDegrees * static_cast<float>(i) + dice.Within("way", 12));
    const glm::vec3 across = glm::cross(out, kUp);
    const float length = (0.95F - 0.2F * youth * youth) * dice.Between("length", 0.85F, 1.1F);
    const Curve rib = GrowCurve(
        out * (0.05F - 0.035F * youth), Tilt(kUp, out, 42 - 40 * youth), length, 9, [&](float t) {
          return (out * 1.3F - kUp * 2.9F * t + across * dice.Within("curl", 0.5F)) * (0.15F + t);
        });
    const Card card{.across = Tilt(across, kUp, dice.Within("roll", 14)),
                    .width = length / 3,
                    .fold = -0.09F,
                    .tile = static_cast<int>(youth * kFoliageTiles),
                    .tiles = kFoliageTiles};
    const std::span<Mesh::Vertex> frond = fronds.AddCard(rib, card);
    for (Mesh::Vertex& vertex : frond) vertex.position.y = std::max(vertex.position.y, 0.0F);
    RoundNormals(frond, -kUp, 0.3F);
  }
  v1::ModelAsset model;
  fronds.AddTo(model, CutOutMaterial(model, "fronds", PaintFronds()));
  return model;
}

v1::ModelAsset Flower() {
  constexpr int kStalks = 7;
  FlowerClump clump;
  for (int i = 0; i < kStalks; ++i) {
    clump.AddStalk(Dice(8)[i], kGoldenDegrees * static_cast<float>(i),
                   0.1F + 0.9F * Share(i, kStalks - 1));
  }
  return clump.Model();
}

// A fountain of narrow leaves, and tall stems with pale plumes.
v1::ModelAsset Pampas() {
  constexpr int kLeaves = 26, kStems = 7, kWisps = 3;
  Mesh leaves, stems, plumes;
  for (int i = 0; i < kLeaves; ++i) {
    const Dice dice = Dice(9)[i];
    const glm::vec3 out = Compass(kGoldenDegrees * static_cast<float>(i));
    const Curve rib = GrowCurve(out * 0.05F, Tilt(kUp, out, dice.Between("angle", 5, 28)),
                                dice.Between("length", 0.9F, 1.3F), 4,
                                [&](float t) { return (out * 1.2F - kUp * 2.6F * t) * t; });
    leaves.AddCard(rib,
                   {.across = glm::cross(out, kUp), .width = 0.05F, .tile = i % 2, .tiles = 2});
  }
  for (int i = 0; i < kStems; ++i) {
    const Dice dice = Dice(10)[i];
    const glm::vec3 out = Compass(kGoldenDegrees * static_cast<float>(i));
    const Curve stem =
        GrowCurve(out * 0.04F, Tilt(kUp, out, dice.Between("angle", 2, 13)),
                  dice.Between("length", 1.2F, 1.6F), 4, [&](float t) { return out * 0.25F * t; });
    stems.AddTube(stem, 3, 1, [](float t) { return 0.008F - 0.003F * t; });
    for (int wisp = 0; wisp < kWisps; ++wisp) {
      const glm::vec3 aside = Compass(dice[wisp].Between("way", 0, 360));
      const Curve plume =
          GrowCurve(stem.At(1), stem.DirectionAt(1), dice[wisp].Between("length", 0.32F, 0.48F), 3,
                    [&](float t) { return (out + aside * 0.7F - kUp * t) * (1.1F * t); });
      plumes.AddTube(plume, 3, 1, [](float t) { return 0.004F + 0.11F * t * (1 - t); });
    }
  }
  v1::ModelAsset model;
  stems.AddTo(model, PlainMaterial("stems", Rgb(0xb0a868), 0.7F));
  leaves.AddTo(model, CutOutMaterial(model, "leaves", PaintLanceLeaves()));
  v1::ModelMaterial down = PlainMaterial("plumes", Rgb(0xf2e8d2), 0.9F);
  down.set_double_sided(true);
  plumes.AddTo(model, down);
  return model;
}

}  // namespace squall::builtin
