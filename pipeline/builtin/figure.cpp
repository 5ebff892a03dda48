#include "pipeline/builtin/figure.h"

#include <glm/gtc/type_ptr.hpp>

#include "common/assets/attributes.h"
#include "pipeline/builtin/canvas.h"
#include "pipeline/builtin/generators.h"
#include "pipeline/builtin/numbers.h"
#include "pipeline/builtin/shapes.h"

namespace squall::builtin {
namespace {

// The joints that carry a place: `joint`, and `other` by the share `blend`.
struct Carriers {
  Joint joint;
  Joint other = joint;
  float blend = 0;
};

// A level slice through the body.
struct Slice {
  glm::vec3 center;
  glm::vec2 radii;  // In x and z.
  Carriers carriers;
};

enum class Sides { kOne, kBoth };

// All that is made of one material.
class Garment {
 public:
  // Slices go from the bottom up.
  Garment& Loft(Sides sides, const std::vector<Slice>& slices) {
    const int around = sides == Sides::kOne ? 16 : 10;
    for (const float mirror : Mirrors(sides)) {
      mesh_.AddSurface(static_cast<int>(slices.size()) - 1, around, [&](int row, int column) {
        const Slice& slice = slices[row];
        const glm::vec3 out = Compass(360 * Share(column % around, around));
        Weigh(slice.carriers, mirror);
        return Mesh::Vertex{slice.center * glm::vec3(mirror, 1, 1) +
                                out * glm::vec3(slice.radii.x, 0, slice.radii.y),
                            {Share(column, around), 1.8F - slice.center.y}};
      });
    }
    return *this;
  }

  Garment& Lump(Sides sides, const glm::vec3& center, const glm::vec3& radii, Joint joint) {
    for (const float mirror : Mirrors(sides)) {
      mesh_.AddEllipsoid(center * glm::vec3(mirror, 1, 1), radii, 9);
      while (weights_.size() < mesh_.vertex_count()) Weigh({joint}, mirror);
    }
    return *this;
  }

  Garment& CroppedHair() {
    AddScalp(mesh_, kSkeleton[kHead].position, 1.025F);
    while (weights_.size() < mesh_.vertex_count()) Weigh({kHead}, 1);
    return *this;
  }

  void AddTo(v1::ModelAsset& model, const std::string& name, uint32_t color) const {
    v1::ModelPart& part = mesh_.AddTo(model, PlainMaterial(name, Rgb(color), 0.8F));
    part.set_skin(0);
    SetAttribute(part, "JOINTS_0", joints_);
    SetAttribute(part, "WEIGHTS_0", weights_);
  }

 private:
  static std::vector<float> Mirrors(Sides sides) {
    return sides == Sides::kOne ? std::vector<float>{1} : std::vector<float>{1, -1};
  }

  void Weigh(const Carriers& carriers, float mirror) {
    const auto index = [&](Joint joint) {
      return joint + (mirror < 0 && joint >= kUpperArm ? kRightSide : 0);
    };
    joints_.emplace_back(index(carriers.joint), carriers.blend > 0 ? index(carriers.other) : 0, 0,
                         0);
    weights_.emplace_back(1 - carriers.blend, carriers.blend, 0, 0);
  }

  Mesh mesh_;
  std::vector<glm::vec<4, uint16_t>> joints_;
  std::vector<glm::vec4> weights_;
};

void AddSkeleton(v1::ModelAsset& model) {
  v1::ModelSkin& skin = *model.add_skins();
  for (int index = 0; index < kJointCount; ++index) {
    const bool right = index > kFoot;
    const JointAtRest& joint = kSkeleton[right ? index - kRightSide : index];
    const glm::vec3 mirror(right ? -1 : 1, 1, 1);
    const glm::vec3 from = index == kHips ? glm::vec3(0) : kSkeleton[joint.parent].position;
    v1::ModelNode& node = *model.add_nodes();
    node.set_name(std::string(joint.name) + (index < kUpperArm ? "" : right ? "_r" : "_l"));
    if (index != kHips) {
      node.set_parent(joint.parent + (right && joint.parent >= kUpperArm ? kRightSide : 0));
    }
    for (int i = 0; i < 3; ++i) node.add_translation((joint.position - from)[i] * mirror[i]);
    glm::mat4 inverse_bind(1);
    inverse_bind[3] = {-joint.position * mirror, 1};
    skin.add_joints(index);
    skin.mutable_inverse_binds()->Add(glm::value_ptr(inverse_bind),
                                      glm::value_ptr(inverse_bind) + 16);
  }
}

void AddTunic(v1::ModelAsset& model) {
  Garment()
      .Loft(Sides::kOne, {{{0, 0.92F, 0}, {0.12F, 0.09F}, {kHips}},
                          {{0, 0.86F, 0}, {0.198F, 0.146F}, {kHips}},
                          {{0, 0.875F, 0}, {0.197F, 0.144F}, {kHips}},
                          {{0, 0.97F, 0}, {0.176F, 0.124F}, {kHips}},
                          {{0, 1.05F, 0}, {0.148F, 0.104F}, {kHips, kSpine, 0.25F}},
                          {{0, 1.14F, 0.004F}, {0.158F, 0.113F}, {kSpine}},
                          {{0, 1.25F, 0.008F}, {0.174F, 0.124F}, {kSpine, kChest, 0.5F}},
                          {{0, 1.35F, 0.005F}, {0.186F, 0.122F}, {kChest}},
                          {{0, 1.43F, -0.003F}, {0.2F, 0.1F}, {kChest}},
                          {{0, 1.475F, -0.008F}, {0.17F, 0.076F}, {kChest}},
                          {{0, 1.515F, -0.008F}, {0.05F, 0.05F}, {kChest}}})
      .Loft(Sides::kBoth, {{{0.258F, 1.02F, 0}, {0.042F, 0.044F}, {kForearm}},
                           {{0.251F, 1.1F, -0.007F}, {0.047F, 0.049F}, {kForearm}},
                           {{0.245F, 1.15F, -0.01F}, {0.047F, 0.05F}, {kForearm, kUpperArm, 0.5F}},
                           {{0.237F, 1.21F, -0.008F}, {0.051F, 0.055F}, {kUpperArm}},
                           {{0.218F, 1.33F, 0}, {0.057F, 0.063F}, {kUpperArm}},
                           {{0.202F, 1.415F, 0}, {0.061F, 0.066F}, {kUpperArm}},
                           {{0.183F, 1.462F, -0.003F}, {0.05F, 0.052F}, {kUpperArm, kChest, 0.5F}},
                           {{0.16F, 1.48F, -0.005F}, {0, 0}, {kChest}}})
      .AddTo(model, "tunic", 0x3d6b86);
  Garment()
      .Loft(Sides::kOne, {{{0, 1.465F, 0.008F}, {0.085F, 0.085F}, {kChest}},
                          {{0, 1.495F, 0.004F}, {0.096F, 0.092F}, {kChest}},
                          {{0, 1.53F, 0}, {0.078F, 0.078F}, {kChest, kNeck, 0.5F}},
                          {{0, 1.55F, 0}, {0.045F, 0.045F}, {kNeck}}})
      .AddTo(model, "scarf", 0xb4472e);
}

void AddTrousers(v1::ModelAsset& model) {
  Garment()
      .Loft(Sides::kBoth, {{{0.092F, 0.33F, -0.006F}, {0.052F, 0.057F}, {kShin}},
                           {{0.092F, 0.43F, -0.004F}, {0.062F, 0.067F}, {kShin}},
                           {{0.092F, 0.5F, 0.004F}, {0.062F, 0.068F}, {kShin, kThigh, 0.5F}},
                           {{0.092F, 0.58F, 0.004F}, {0.069F, 0.075F}, {kThigh}},
                           {{0.092F, 0.76F, 0.004F}, {0.084F, 0.092F}, {kThigh}},
                           {{0.088F, 0.87F, 0}, {0.088F, 0.095F}, {kThigh, kHips, 0.25F}},
                           {{0.07F, 0.96F, 0}, {0.075F, 0.08F}, {kHips}}})
      .AddTo(model, "trousers", 0x7a705c);
}

void AddLeather(v1::ModelAsset& model) {
  Garment()
      .Loft(Sides::kBoth, {{{0.092F, 0, 0.045F}, {0, 0}, {kFoot}},
                           {{0.092F, 0, 0.045F}, {0.052F, 0.128F}, {kFoot}},
                           {{0.092F, 0.035F, 0.046F}, {0.055F, 0.13F}, {kFoot}},
                           {{0.092F, 0.07F, 0.028F}, {0.05F, 0.102F}, {kFoot}},
                           {{0.092F, 0.115F, -0.002F}, {0.046F, 0.058F}, {kFoot, kShin, 0.5F}},
                           {{0.092F, 0.18F, -0.005F}, {0.047F, 0.053F}, {kShin}},
                           {{0.092F, 0.32F, -0.008F}, {0.06F, 0.067F}, {kShin}},
                           {{0.092F, 0.325F, -0.008F}, {0.068F, 0.075F}, {kShin}},
                           {{0.092F, 0.38F, -0.007F}, {0.071F, 0.078F}, {kShin}},
                           {{0.092F, 0.38F, -0.007F}, {0.04F, 0.04F}, {kShin}}})
      .Loft(Sides::kBoth, {{{0.271F, 0.905F, 0.01F}, {0.02F, 0.02F}, {kForearm}},
                           {{0.271F, 0.91F, 0.01F}, {0.033F, 0.036F}, {kForearm}},
                           {{0.257F, 1.04F, 0}, {0.048F, 0.05F}, {kForearm}},
                           {{0.257F, 1.045F, 0}, {0.03F, 0.03F}, {kForearm}}})
      .Loft(Sides::kOne, {{{0, 1.015F, 0}, {0.15F, 0.1F}, {kHips}},
                          {{0, 1.02F, 0}, {0.166F, 0.119F}, {kHips}},
                          {{0, 1.07F, 0}, {0.158F, 0.113F}, {kHips, kSpine, 0.25F}},
                          {{0, 1.075F, 0}, {0.14F, 0.1F}, {kHips, kSpine, 0.25F}}})
      .Lump(Sides::kOne, {0.125F, 0.975F, 0.095F}, {0.045F, 0.055F, 0.032F}, kHips)
      .AddTo(model, "leather", 0x553a26);
}

void AddFaceAndHands(v1::ModelAsset& model) {
  const glm::vec3 head = kSkeleton[kHead].position;
  Garment()
      .Loft(Sides::kOne, {{{0, 1.556F, 0.058F}, {0, 0}, {kHead}},
                          {{0, 1.563F, 0.054F}, {0.03F, 0.038F}, {kHead}},
                          {{0, 1.585F, 0.035F}, {0.058F, 0.068F}, {kHead}},
                          {{0, 1.615F, 0.019F}, {0.075F, 0.088F}, {kHead}},
                          {{0, 1.65F, 0.012F}, {0.084F, 0.098F}, {kHead}},
                          {{0, 1.68F, 0.01F}, {0.087F, 0.1F}, {kHead}},
                          {{0, 1.72F, 0.01F}, {0.082F, 0.095F}, {kHead}},
                          {{0, 1.755F, 0.01F}, {0.066F, 0.076F}, {kHead}},
                          {{0, 1.78F, 0.01F}, {0.04F, 0.046F}, {kHead}},
                          {{0, 1.792F, 0.01F}, {0, 0}, {kHead}}})
      .Lump(Sides::kOne, head + glm::vec3(0, -0.022F, 0.099F), {0.011F, 0.021F, 0.014F}, kHead)
      .Lump(Sides::kBoth, head + glm::vec3(0.085F, -0.012F, 0), {0.009F, 0.026F, 0.016F}, kHead)
      .Loft(Sides::kOne, {{{0, 1.5F, -0.005F}, {0.05F, 0.05F}, {kNeck}},
                          {{0, 1.62F, 0}, {0.047F, 0.05F}, {kHead}}})
      .Lump(Sides::kBoth, {0.275F, 0.85F, 0.014F}, {0.024F, 0.072F, 0.043F}, kHand)
      .Lump(Sides::kBoth, {0.262F, 0.86F, 0.052F}, {0.014F, 0.034F, 0.014F}, kHand)
      .AddTo(model, "skin", 0xd8a988);
  Garment()
      .Lump(Sides::kBoth, head + glm::vec3(0.034F, 0.002F, 0.089F), {0.008F, 0.008F, 0.005F}, kHead)
      .Lump(Sides::kBoth, head + glm::vec3(0.034F, 0.022F, 0.085F), {0.017F, 0.0035F, 0.009F},
            kHead)
      .Lump(Sides::kOne, head + glm::vec3(0, -0.066F, 0.092F), {0.02F, 0.0028F, 0.005F}, kHead)
      .CroppedHair()
      .AddTo(model, "features", 0x4a2a1a);
}

}  // namespace

glm::vec3 ScalpDirection(float compass_degrees, float down) {
  const float backness = std::max((1 - Cosine(compass_degrees)) / 2, 0.0F);
  return Tilt(kUp, Compass(compass_degrees), down * (54 + 62 * std::sqrt(backness)));
}

void AddScalp(Mesh& mesh, const glm::vec3& center, float scale) {
  constexpr int kRings = 8;
  constexpr int kSides = 24;
  mesh.AddSurface(kRings, kSides, [&](int ring, int column) {
    const float down = 1 - Share(ring, kRings);
    const glm::vec3 direction = ScalpDirection(360 * Share(column % kSides, kSides), down);
    return Mesh::Vertex{center + direction * kSkullRadii * scale, {Share(column, kSides), down}};
  });
}

v1::ModelAsset Figure() {
  v1::ModelAsset model;
  AddSkeleton(model);
  AddTunic(model);
  AddTrousers(model);
  AddLeather(model);
  AddFaceAndHands(model);
  *model.add_clips() = WalkClip();
  *model.add_clips() = IdleClip();
  *model.add_clips() = RunClip();
  return model;
}

}  // namespace squall::builtin
