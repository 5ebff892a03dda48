#include "pipeline/builtin/generators.h"
#include "pipeline/builtin/numbers.h"
#include "pipeline/builtin/plant_textures.h"
#include "pipeline/builtin/shapes.h"

namespace squall::builtin {

// A rowing boat, 3.2 m long. It rests on its keel, with its bow toward +Z.
v1::ModelAsset Boat() {
  constexpr int kRibs = 14, kPlanks = 8;
  // `along` and `across` run from -1 to 1. The second is 0 at the keel.
  const auto hull_at = [](float along, float across) {
    const float fullness = 1 - along * along * std::abs(along);
    const float top = 0.46F + 0.2F * along * along, keel = 0.3F * (1 - fullness) * (1 - fullness);
    return glm::vec3(0.58F * fullness * Sine(90 * across), top + (keel - top) * Cosine(90 * across),
                     1.6F * along);
  };
  Mesh hull, trim;
  hull.AddSurface(kRibs, kPlanks, [&](int rib, int plank) {
    return Mesh::Vertex{hull_at(2 * Share(rib, kRibs) - 1, 2 * Share(plank, kPlanks) - 1),
                        {Share(plank, kPlanks), Share(rib, kRibs)}};
  });
  for (const float side : {-1.0F, 1.0F}) {
    Curve gunwale;
    for (int rib = 0; rib <= kRibs; ++rib)
      gunwale.points.push_back(hull_at(2 * Share(rib, kRibs) - 1, side));
    trim.AddTube(gunwale, 5, 1, [](float) { return 0.035F; });
    trim.AddEllipsoid({0, 0.38F, 0.55F * side}, {0.55F, 0.025F, 0.15F}, 8);
  }
  v1::ModelAsset model;
  v1::ModelMaterial planks =
      TiledMaterial(model, "planks", PaintBark(Rgb(0x6f4c2c), Rgb(0x9c7446)));
  planks.set_double_sided(true);
  hull.AddTo(model, planks);
  trim.AddTo(model, PlainMaterial("trim", Rgb(0x3e5f78), 0.7F));
  return model;
}

}  // namespace squall::builtin
