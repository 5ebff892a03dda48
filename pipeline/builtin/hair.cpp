#include "pipeline/builtin/canvas.h"
#include "pipeline/builtin/figure.h"
#include "pipeline/builtin/generators.h"
#include "pipeline/builtin/numbers.h"
#include "pipeline/builtin/shapes.h"

namespace squall::builtin {
namespace {

constexpr int kStrandTiles = 4;

struct Lock {
  int tile_width;
  int height;
  int strands;
  float gather;  // How far the strands draw together at their tips.
  glm::vec3 root;
  glm::vec3 tip;
};

// Tiles go from dark to light.
std::string PaintLocks(const Lock& lock) {
  constexpr int kPieces = 10;
  const float texel = 1 / static_cast<float>(lock.height);
  const float half_width = 0.42F * static_cast<float>(lock.tile_width) * texel;
  Canvas canvas(lock.tile_width, lock.height, kStrandTiles, glm::mix(lock.root, lock.tip, 0.6F));
  for (int tile = 0; tile < kStrandTiles; ++tile) {
    canvas.SelectTile(tile);
    for (int strand = 0; strand < lock.strands; ++strand) {
      const Dice dice = Dice(9)[tile][strand];
      const float start = dice.Within("start", 1);
      const float length = dice.Between("length", 0.68F, 0.99F) * (1 - 0.25F * start * start);
      const float shade = dice.Between("shade", 0.75F, 1.2F) * (0.78F + 0.3F * Share(tile, 3));
      const auto point = [&](float t) {
        const float stray = 0.18F * t * Sine(300 * t + dice.Between("wave", 0, 360));
        return glm::vec2(half_width * (start * (1 - lock.gather * t * t) + stray), t * length);
      };
      const auto color = [&](float t) { return glm::mix(lock.root, lock.tip, t) * shade; };
      for (int piece = 0; piece < kPieces; ++piece) {
        const float from = Share(piece, kPieces), to = Share(piece + 1, kPieces);
        canvas.Stroke(point(from), point(to), texel * (1.6F - 1.2F * from * from),
                      texel * (1.6F - 1.2F * to * to), color(from), color(to));
      }
    }
  }
  return canvas.Png();
}

// Combed back and away from a parting, over the skull, and then falling clear of the shoulders.
Curve CombLock(const glm::vec3& root_direction, float lift, float length, Dice dice) {
  constexpr int kSegments = 9;
  constexpr int kSubsteps = 4;
  const float side = root_direction.x < 0 ? -1 : 1;
  glm::vec3 point = root_direction * kSkullRadii * 1.05F;
  Curve curve{{point}};
  for (int step = 1; step <= kSegments * kSubsteps; ++step) {
    const float t = Share(step, kSegments * kSubsteps);
    const glm::vec3 radii = kSkullRadii * (1.07F + lift * std::min(5 * t, 1.0F));
    const glm::vec3 normal = glm::normalize(point / (radii * radii));
    const float front = glm::smoothstep(-0.08F, 0.05F, point.z);
    glm::vec3 flow(side * front * std::max(point.y, 0.0F) * 14, -1,
                   -0.2F - 1.5F * front - 0.3F * Sine(180 * t));
    flow.x += 0.22F * t * Sine(500 * t + dice.Between("wave", 0, 140)) + dice.Within("fan", 0.1F);
    if (point.y > 0) flow -= normal * glm::dot(flow, normal);
    // Short steps at first, where the skull curves.
    point += glm::normalize(flow) * (length * (0.5F + t) / (kSegments * kSubsteps));
    const float height = glm::length(point / radii);
    if (point.y > 0 || height < 1) point /= height;
    if (step % kSubsteps == 0) curve.points.push_back(point);
  }
  return curve;
}

// The pelt is a thick ring that lies on the shoulders. `over` runs from its inner rim at 0 to its
// outer at 1.
glm::vec3 PeltPoint(float compass_degrees, float over) {
  const glm::vec3 level = Compass(compass_degrees);
  const glm::vec3 radii =
      glm::mix(glm::vec3(0.075F, 0, 0.075F), {0.24F, 0, level.z < 0 ? 0.12F : 0.145F}, over);
  const float drop = 0.035F * Sine(compass_degrees) * Sine(compass_degrees);
  return level * radii + kUp * (0.085F * (1 - over * over) + drop * over * (1 - over) * 2);
}

}  // namespace

// Its origin is the middle of the skull, so it fits the figure's head joint as it is.
v1::ModelAsset Hair() {
  constexpr int kLocks = 150;
  Mesh scalp;
  AddScalp(scalp, glm::vec3(0), 1.05F);
  Mesh locks;
  for (int i = 0; i < kLocks; ++i) {
    const Dice dice = Dice(10)[i];
    const float down = std::sqrt(Share(i + 1, kLocks));
    const glm::vec3 root = ScalpDirection(kGoldenDegrees * static_cast<float>(i), down);
    // Hair from the crown lies over hair from the nape, and is paler.
    const float layer = std::clamp(0.3F + 0.55F * root.y + dice.Within("layer", 0.2F), 0.0F, 0.99F);
    const float length =
        (0.4F + 0.1F * root.y + 0.08F * root.z) * dice.Between("length", 0.85F, 1.1F);
    const Curve curve = CombLock(root, 0.15F * layer, length, dice);
    const float tile = std::floor(layer * kStrandTiles);
    const int segments = static_cast<int>(curve.points.size()) - 1;
    locks.AddSurface(segments, 1, [&](int row, int column) {
      const float t = Share(row, segments);
      const glm::vec3& point = curve.points[row];
      const glm::vec3 out(point.x, std::max(point.y, 0.0F),
                          point.z - std::min(point.y, 0.0F) * 0.15F);
      const glm::vec3 across = glm::normalize(glm::cross(curve.DirectionAt(t), out));
      const float width = 0.03F + 0.025F * std::min(3 * t, 1.0F);
      return Mesh::Vertex{point + across * (width * (Share(column, 1) - 0.5F)),
                          {(tile + Share(column, 1)) / kStrandTiles, 1 - t}};
    });
  }
  const Lock lock{64, 384, 70, 0.5F, Rgb(0x5e3822), Rgb(0xb57a44)};
  v1::ModelAsset model;
  scalp.AddTo(model, PlainMaterial("scalp", Rgb(0x4a2614), 0.8F));
  v1::ModelMaterial material = CutOutMaterial(model, "hair", PaintLocks(lock));
  material.set_roughness(0.5F);
  locks.AddTo(model, std::move(material));
  return model;
}

// A mantle that fits the figure's neck joint as it is.
v1::ModelAsset Fur() {
  constexpr int kTufts = 520;
  constexpr int kPeltSides = 24;
  Mesh pelt;
  pelt.AddSurface(5, kPeltSides, [](int row, int column) {
    return Mesh::Vertex{PeltPoint(360 * Share(column % kPeltSides, kPeltSides), 1 - Share(row, 5)),
                        {Share(column, kPeltSides), 1 - Share(row, 5)}};
  });
  Mesh tufts;
  for (int i = 0; i < kTufts; ++i) {
    const Dice dice = Dice(11)[i];
    const float degrees = kGoldenDegrees * static_cast<float>(i);
    const float over = std::sqrt(Share(i + 1, kTufts));
    const glm::vec3 out = Compass(degrees + dice.Within("way", 28));
    const glm::vec3 across = glm::cross(out, kUp);
    const float length = dice.Between("length", 0.07F, 0.11F) * (1 + 0.4F * std::min(out.z, 0.0F));
    const glm::vec3 direction = Tilt(kUp, out, 35 + 50 * over * over + dice.Within("lie", 14));
    const Curve curve = GrowCurve(PeltPoint(degrees, over), direction, length, 3,
                                  [&](float) { return out * 0.5F - kUp * 1.4F; });
    const Card card{.across = Tilt(across, glm::cross(across, direction), dice.Within("roll", 40)),
                    .width = 0.55F * length,
                    .tile = static_cast<int>(dice["shade"].Unit() * kStrandTiles),
                    .tiles = kStrandTiles};
    RoundNormals(tufts.AddCard(curve, card), -0.1F * kUp, 0.45F);
  }
  const Lock lock{64, 128, 30, 0.55F, Rgb(0x6e5c4a), Rgb(0xe6dac4)};
  v1::ModelAsset model;
  v1::ModelMaterial hide = PlainMaterial("skin", Rgb(0x5e4e3f), 1);
  hide.set_double_sided(true);
  pelt.AddTo(model, std::move(hide));
  tufts.AddTo(model, CutOutMaterial(model, "fur", PaintLocks(lock)));
  return model;
}

}  // namespace squall::builtin
