#include <array>

#include "pipeline/builtin/canvas.h"
#include "pipeline/builtin/generators.h"
#include "pipeline/builtin/numbers.h"
#include "pipeline/builtin/plant_textures.h"
#include "pipeline/builtin/shapes.h"

namespace squall::builtin {
namespace {

constexpr float kHaftLength = 0.8F;

// An upright cut through the head, from the poll forward.
struct HeadCut {
  float z;
  float bottom;
  float top;
  float half_thickness;
  float bow;  // How far its middle stands ahead of its ends.
};

void AddAxeHead(Mesh& mesh, std::span<const HeadCut> cuts) {
  constexpr int kSteps = 8;
  const int last = static_cast<int>(cuts.size()) - 1;
  const auto point = [&](int cut, float up, float side) {
    const HeadCut& at = cuts[cut];
    return Mesh::Vertex{{side * at.half_thickness, glm::mix(at.bottom, at.top, up),
                         at.z + at.bow * 4 * up * (1 - up)},
                        {Share(cut, last), up}};
  };
  // Four sheets, so that the corners between them stay sharp.
  mesh.AddSurface(kSteps, last,
                  [&](int row, int cut) { return point(cut, Share(row, kSteps), -1); });
  mesh.AddSurface(last, kSteps,
                  [&](int cut, int row) { return point(cut, Share(row, kSteps), 1); });
  mesh.AddSurface(1, last, [&](int row, int cut) { return point(cut, 1, 2 * Share(row, 1) - 1); });
  mesh.AddSurface(last, 1, [&](int cut, int row) { return point(cut, 0, 2 * Share(row, 1) - 1); });
}

// The part of the haft between two shares of its length, `swell` thicker than the bare wood.
void AddHaft(Mesh& mesh, float from, float to, int rings, absl::FunctionRef<float(int)> swell) {
  constexpr int kSides = 10;
  mesh.AddSurface(rings + 2, kSides, [&](int row, int column) {
    const float t = glm::mix(from, to, Share(std::clamp(row - 1, 0, rings), rings));
    const float knob = std::max(1 - 12 * t, 0.0F);
    const bool cap = row == 0 || row == rings + 2;
    const float radius = cap ? 0 : 0.0165F + 0.003F * t + 0.008F * knob + swell(row);
    const glm::vec3 center(0, t * kHaftLength, 0.018F * (1 - t) * Sine(400 * t + 200));
    const glm::vec3 out = Compass(360 * Share(column % kSides, kSides));
    return Mesh::Vertex{center + out * glm::vec3(0.8F, 0, 1.1F) * radius,
                        {Share(column, kSides), t}};
  });
}

v1::ModelMaterial Steel(const std::string& name, uint32_t color, float roughness) {
  v1::ModelMaterial material = PlainMaterial(name, Rgb(color), roughness);
  material.set_metallic(0.6F);
  return material;
}

}  // namespace

// A bearded axe. It stands on its butt, with its edge toward +Z.
v1::ModelAsset Axe() {
  constexpr std::array<HeadCut, 10> kCuts = {{{-0.052F, 0.705F, 0.775F, 0, 0},
                                              {-0.05F, 0.703F, 0.777F, 0.017F, 0},
                                              {-0.022F, 0.695F, 0.78F, 0.022F, 0},
                                              {0, 0.675F, 0.785F, 0.024F, 0},
                                              {0.028F, 0.7F, 0.778F, 0.02F, 0},
                                              {0.065F, 0.702F, 0.778F, 0.013F, 0},
                                              {0.1F, 0.675F, 0.786F, 0.009F, 0.004F},
                                              {0.122F, 0.61F, 0.797F, 0.007F, 0.012F},
                                              {0.15F, 0.585F, 0.812F, 0.005F, 0.026F},
                                              {0.172F, 0.572F, 0.825F, 0, 0.034F}}};
  Mesh haft, grip, head, edge;
  AddHaft(haft, 0, 1, 16, [](int) { return 0.0F; });
  AddHaft(grip, 0.09F, 0.36F, 20, [](int ring) { return ring % 2 == 0 ? 0.0035F : 0.0015F; });
  AddAxeHead(head, std::span(kCuts).first(kCuts.size() - 1));
  AddAxeHead(edge, std::span(kCuts).last(2));
  v1::ModelAsset model;
  haft.AddTo(model, TiledMaterial(model, "haft", PaintBark(Rgb(0x8a6238), Rgb(0xb58a56))));
  grip.AddTo(model, PlainMaterial("grip", Rgb(0x5a2f20), 0.7F));
  head.AddTo(model, Steel("head", 0x777d85, 0.5F));
  edge.AddTo(model, Steel("edge", 0xdde1e6, 0.3F));
  return model;
}

}  // namespace squall::builtin
