#include "pipeline/builtin/tree_grower.h"

#include "pipeline/builtin/plant_textures.h"

namespace squall::builtin {
namespace {

struct Limb {
  Curve curve;
  float length;
  float radius;
  Dice dice;

  float RadiusAt(float t) const { return radius * (1 - 0.9F * t); }
};

// Where something sprouts from a limb.
struct Bud {
  float rank;   // From 0 for the limb's first to 1 for its last.
  float along;  // As a share of the limb.
  glm::vec3 direction;
  Dice dice;
};

std::vector<Bud> BudsOn(const Limb& limb, const Sprouting& sprouting, Dice dice) {
  const float metres = limb.length * (sprouting.along.last - sprouting.along.first);
  const int count = std::max(2, static_cast<int>(metres * sprouting.per_metre));
  std::vector<Bud> buds;
  for (int i = 0; i < count; ++i) {
    const float rank =
        (static_cast<float>(i) + dice[i]["place"].Unit()) / static_cast<float>(count);
    const float along = sprouting.along.At(rank);
    const float around =
        sprouting.flat ? 180 * static_cast<float>(i)
                       : kGoldenDegrees * static_cast<float>(i) + dice.Between("start", 0, 360);
    const glm::vec3 axis = limb.curve.DirectionAt(along);
    const glm::vec3 out = Tilt(Sideways(axis), glm::cross(axis, Sideways(axis)),
                               around + dice[i].Within("around", 18));
    const float degrees = sprouting.degrees.At(rank) + dice[i].Within("away", 8);
    buds.push_back({rank, along, Tilt(axis, out, degrees), dice[i]});
  }
  return buds;
}

class TreeGrower {
 public:
  explicit TreeGrower(const Species& species) : species_(species) {}

  GrownTree Grow() && {
    const Dice dice(species_.seed);
    const auto lean = [&](float t) {
      return glm::vec3(Sine(400 * t + 70), 0, Sine(520 * t + 200)) * species_.trunk_wobble;
    };
    const Limb trunk{
        GrowCurve({0, 0, 0}, kUp, species_.trunk_length, species_.trunk_segments, lean),
        species_.trunk_length, species_.trunk_radius, dice};
    tree_.wood.AddTube(trunk.curve, species_.trunk_sides, 10 * trunk.radius, [&](float t) {
      const float flare = std::max(1 - 9 * t, 0.0F);
      return trunk.RadiusAt(t) * (1 + 0.5F * flare * flare);
    });
    Branch(trunk, 0);
    return std::move(tree_);
  }

 private:
  void Branch(const Limb& limb, size_t depth) {
    AddFoliage(limb, {1, 0.97F, limb.curve.DirectionAt(1), limb.dice["tip"]});
    if (depth == species_.orders.size()) {
      for (const Bud& bud : BudsOn(limb, species_.foliage.sprouting, limb.dice["foliage"])) {
        AddFoliage(limb, bud);
      }
      return;
    }
    const BranchOrder& order = species_.orders[depth];
    for (const Bud& bud : BudsOn(limb, order.sprouting, limb.dice["branches"])) {
      Branch(AddLimb(limb, bud, order), depth + 1);
    }
  }

  Limb AddLimb(const Limb& parent, const Bud& bud, const BranchOrder& order) {
    const float length =
        parent.length * order.length.At(bud.rank) * bud.dice.Between("length", 0.82F, 1.1F);
    const auto pull = [&](float t) {
      return kUp * order.rise.At(t) +
             bud.dice[static_cast<int>(t * 99)].InCube("kink", order.wobble);
    };
    Limb limb{GrowCurve(parent.curve.At(bud.along), bud.direction, length, order.segments, pull),
              length, parent.RadiusAt(bud.along) * order.thickness, bud.dice};
    tree_.wood.AddTube(limb.curve, order.sides, 12 * limb.radius,
                       [&](float t) { return t < 1 ? limb.RadiusAt(t) : 0; });
    return limb;
  }

  void AddFoliage(const Limb& limb, const Bud& bud) {
    const Foliage& foliage = species_.foliage;
    const glm::vec3 base = limb.curve.At(bud.along);
    const float height = std::min(base.y / (2 * species_.crown_center.y), 1.0F);
    const float length = foliage.length.At(height) * bud.dice.Between("size", 0.8F, 1.15F);
    Curve curve = GrowCurve(base, bud.direction, length, foliage.segments,
                            [&](float) { return -kUp * foliage.droop; });
    if (curve.At(1).y < 0.45F * length) return;  // It would touch the ground.

    // Leaves turn their faces to the light, and those that get most of it are palest.
    const glm::vec3 out = (curve.At(0.5F) - species_.crown_center) / species_.crown_radius;
    const glm::vec3 direction = curve.DirectionAt(0.5F);
    const glm::vec3 level =
        glm::normalize(glm::cross(direction, out + 0.7F * kUp + bud.dice.InCube("facing", 0.2F)));
    const float light = 0.55F * glm::length(out) + 0.3F * bud.along + 0.2F * out.y - 0.1F +
                        bud.dice.Within("light", 0.22F);
    const Card card{
        .across = Tilt(level, glm::cross(level, direction),
                       bud.dice.Within("roll", foliage.roll_degrees)),
        .width = length * foliage.width,
        .tile = std::clamp(static_cast<int>(light * kFoliageTiles), 0, kFoliageTiles - 1),
        .tiles = kFoliageTiles};
    RoundNormals(tree_.foliage.AddCard(curve, card),
                 species_.crown_center - kUp * (0.5F * species_.crown_radius), 0.45F);
  }

  const Species& species_;
  GrownTree tree_;
};

}  // namespace

GrownTree GrowTree(const Species& species) { return TreeGrower(species).Grow(); }

}  // namespace squall::builtin
