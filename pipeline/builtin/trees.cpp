#include "pipeline/builtin/canvas.h"
#include "pipeline/builtin/generators.h"
#include "pipeline/builtin/plant_textures.h"
#include "pipeline/builtin/tree_grower.h"

namespace squall::builtin {
namespace {

v1::ModelAsset TreeModel(const Species& species, std::string bark, std::string foliage) {
  const GrownTree tree = GrowTree(species);
  v1::ModelAsset model;
  tree.wood.AddTo(model, TiledMaterial(model, "bark", std::move(bark)));
  tree.foliage.AddTo(model, CutOutMaterial(model, "leaves", std::move(foliage)));
  return model;
}

}  // namespace

// A spruce: low boughs sag and lift again at their tips, and high ones reach upward.
v1::ModelAsset Conifer() {
  const Species spruce{
      .seed = 11,
      .trunk_length = 8.6F,
      .trunk_radius = 0.17F,
      .trunk_wobble = 0.08F,
      .orders = {{.sprouting = {.per_metre = 20, .along = {0.17F, 0.985F}, .degrees = {108, 55}},
                  .length = {0.25F, 0.012F},
                  .thickness = 0.22F,
                  .rise = {-0.9F, 1.7F},
                  .wobble = 0.25F}},
      .foliage = {.sprouting =
                      {.per_metre = 10, .along = {0.2F, 0.95F}, .degrees = {62, 36}, .flat = true},
                  .length = {1.0F, 0.42F},
                  .width = 0.75F,
                  .droop = 1.6F,
                  .roll_degrees = 50,
                  .segments = 2},
      .crown_center = {0, 4.2F, 0},
      .crown_radius = 3.6F};
  return TreeModel(spruce, PaintBark(Rgb(0x33261d), Rgb(0x735b47)), PaintNeedleSprays());
}

v1::ModelAsset Broadleaf() {
  const Species beech{
      .seed = 5,
      .trunk_length = 5.4F,
      .trunk_radius = 0.24F,
      .trunk_wobble = 0.55F,
      .orders = {{.sprouting = {.per_metre = 4.6F, .along = {0.36F, 0.95F}, .degrees = {80, 42}},
                  .length = {0.5F, 0.36F},
                  .thickness = 0.55F,
                  .rise = {0.9F, 0.5F},
                  .wobble = 1.3F,
                  .sides = 6,
                  .segments = 6},
                 {.sprouting = {.per_metre = 3.6F, .along = {0.3F, 0.95F}, .degrees = {58, 35}},
                  .length = {0.52F, 0.3F},
                  .rise = {0.2F, 0.3F},
                  .wobble = 0.9F,
                  .sides = 4},
                 {.sprouting = {.per_metre = 4.5F, .along = {0.3F, 0.9F}, .degrees = {55, 40}},
                  .length = {0.55F, 0.4F},
                  .thickness = 0.7F,
                  .wobble = 0.6F,
                  .segments = 2}},
      .foliage = {.sprouting = {.per_metre = 9, .along = {0.15F, 0.9F}, .degrees = {70, 50}},
                  .length = {0.9F, 0.8F},
                  .droop = 1.1F,
                  .roll_degrees = 40,
                  .segments = 2},
      .crown_center = {0, 4.4F, 0},
      .crown_radius = 3.2F};
  const LeafyTwig twig{.shaded = Rgb(0x3d6328),
                       .sunlit = Rgb(0x7fa33e),
                       .leaf_length = 0.17F,
                       .leaf_width = 0.6F,
                       .side_shoots = 5};
  return TreeModel(beech, PaintBark(Rgb(0x3d342a), Rgb(0x857863)), PaintLeafyTwigs(twig));
}

// Many stems from one short stock.
v1::ModelAsset Bush() {
  const Species shrub{
      .seed = 3,
      .trunk_length = 0.2F,
      .trunk_radius = 0.04F,
      .trunk_sides = 6,
      .trunk_segments = 2,
      .orders = {{.sprouting = {.per_metre = 220, .along = {0.15F, 0.7F}, .degrees = {74, 10}},
                  .length = {3.9F, 4.4F},
                  .thickness = 0.55F,
                  .rise = {0.6F, -0.3F},
                  .wobble = 0.7F,
                  .sides = 4,
                  .segments = 4},
                 {.sprouting = {.per_metre = 9, .along = {0.35F, 0.95F}, .degrees = {55, 40}},
                  .length = {0.38F, 0.25F},
                  .rise = {0.3F, 0.3F},
                  .wobble = 0.5F,
                  .segments = 2}},
      .foliage = {.sprouting = {.per_metre = 18, .along = {0.15F, 0.9F}, .degrees = {70, 50}},
                  .length = {0.36F, 0.34F},
                  .droop = 0.8F,
                  .roll_degrees = 40,
                  .segments = 2},
      .crown_center = {0, 0.55F, 0},
      .crown_radius = 0.9F};
  const LeafyTwig twig{.shaded = Rgb(0x31562b),
                       .sunlit = Rgb(0x5f8f3e),
                       .leaf_length = 0.19F,
                       .leaf_width = 0.48F,
                       .side_shoots = 4,
                       .blossom = true};
  return TreeModel(shrub, PaintBark(Rgb(0x3a2e22), Rgb(0x6b5840)), PaintLeafyTwigs(twig));
}

}  // namespace squall::builtin
