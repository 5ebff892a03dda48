#include "client/render/crumble/gathering.h"

#include <glm/gtc/packing.hpp>
#include <map>

#include "client/render/srgb.h"
#include "common/assets/bitmap.h"

namespace squall::render {
namespace {

// A mote sits on its spot for this share of its flight, so that no frame rate skips the landing.
constexpr float kLandedShare = 0.08F;
// Of all models together, which keeps their buffer within what any device can bind.
constexpr size_t kMostInFlight = 1 << 20;

glm::vec4 NearestTexel(const Bitmap& image, const glm::vec2& uv) {
  const glm::vec2 wrapped = glm::fract(uv);
  if (image.rgba.empty() || !(wrapped.x >= 0 && wrapped.y >= 0)) return glm::vec4(1);
  const glm::ivec2 size(image.width, image.height);
  const glm::ivec2 at = glm::min(glm::ivec2(wrapped * glm::vec2(size)), size - 1);
  const uint8_t* const texel = &image.rgba[4 * (static_cast<size_t>(at.y) * size.x + at.x)];
  return glm::vec4(texel[0], texel[1], texel[2], texel[3]) / 255.0F;
}

float ChanceOf(uint32_t random, uint32_t which) {
  return kernel::UnitFloat(kernel::HashPair(random, which));
}

// `away` is 1 at the start of the flight, and 0 at the spot.
glm::vec3 PlaceInFlight(const v1::Gathering& path, const kernel::BentPoint& spot,
                        const glm::vec3& wind, uint32_t random, float away) {
  const glm::vec3 scatter(ChanceOf(random, 0), ChanceOf(random, 1), ChanceOf(random, 2));
  const glm::vec3 heading = kernel::DirectionOrZero(spot.normal + 2.4F * scatter - 1.2F);
  const float reach = static_cast<float>(path.distance()) * (0.5F + ChanceOf(random, 3));
  const glm::vec3 out = spot.position + heading * (reach * away);
  const float turns = static_cast<float>(path.swirl()) / 360 * away * (0.6F + ChanceOf(random, 4));
  const float cosine = kernel::CosTurns(turns), sine = kernel::SinTurns(turns);
  // What would start under the model's foot starts as far over it.
  const float foot = std::min(spot.position.y, 0.0F);
  return glm::vec3(cosine * out.x + sine * out.z, foot + std::abs(out.y - foot),
                   cosine * out.z - sine * out.x) -
         wind * (static_cast<float>(path.upwind()) * away);
}

}  // namespace

Gathering::Gathering(const RiggedModel& model, const CrumblePattern& pattern,
                     const v1::HeightMap* texture, uint32_t count)
    : points_(model, pattern, texture, count) {
  const v1::ModelAsset& asset = model.rig->model();
  std::map<uint32_t, Bitmap> images;
  colors_.reserve(points_.all().size());
  for (const SurfacePoint& point : points_.all()) {
    const v1::ModelPart& part = asset.parts(point.part);
    const v1::ModelMaterial& material = MaterialOf(asset, part);
    glm::vec4 texel(1);
    if (material.has_base_color_texture()) {
      const auto [image, is_new] = images.try_emplace(material.base_color_texture().image());
      if (is_new) {
        image->second =
            DecodeImage(asset.images(static_cast<int>(image->first)).data()).value_or(Bitmap());
      }
      texel = NearestTexel(image->second, point.uv);
    }
    const v1::ModelMaterial::Color& base = material.base_color();
    glm::vec3 light = glm::vec3(base.r(), base.g(), base.b()) * (part.has_material() ? 1 : 0.34F);
    if (!model.rig->bake().color_is_data()) light *= points_.vertices()[point.corners[0]].color;
    const bool is_solid = material.alpha_mode() == v1::ModelMaterial::ALPHA_OPAQUE ||
                          texel.a >= material.alpha_cutoff();
    colors_.emplace_back(glm::vec3(texel) * DisplayFromLinear(light), is_solid ? 1 : 0);
  }
}

void Gathering::AddMotes(const v1::Disintegration& settings, const Crumble& crumble,
                         const BentBody& body, const glm::vec3& wind, const glm::dvec3& anchor,
                         std::vector<Mote>& motes) const {
  constexpr float kUnsetSize = 0.01F, kGrowingShare = 0.25F;
  const float flight = std::max(static_cast<float>(settings.gather().flight()), 0.01F);
  const glm::vec3 origin(body.placement.position - anchor);
  PosedSurface surface(points_, body);
  for (const SurfacePoint& point : points_.Between(CutAt(crumble.front - flight), crumble.cut)) {
    const auto index = static_cast<uint32_t>(&point - points_.all().data());
    if (colors_[index].a == 0 || motes.size() == kMostInFlight) continue;
    const uint32_t random = kernel::HashPair(crumble.pattern.seed, index);
    const float left = kernel::Saturate(
        (crumble.front - static_cast<float>(point.level) / kernel::kCrumbleLevels) / flight);
    const float airborne = std::max(left - kLandedShare, 0.0F) / (1 - kLandedShare);
    // It lives a mote's life backward, and so lands in the colour of its surface.
    float turned = crumble.blend > 0 ? std::min(airborne / crumble.blend, 1.0F) : 0;
    if (crumble.color_from == kMoteFromEmitter) turned = 1;
    const glm::vec4 own(glm::mix(crumble.color, crumble.end_color, airborne), crumble.glow);
    motes.push_back(
        {.position = origin + PlaceInFlight(settings.gather(), surface.At(point), wind, random,
                                            airborne * airborne),
         .size = (crumble.size > 0 ? crumble.size : kUnsetSize) *
                 std::min((1 - left) / kGrowingShare, 1.0F),
         .color = glm::packUnorm4x8(glm::mix(glm::vec4(glm::vec3(colors_[index]), 0), own, turned)),
         .tag = random << 8 | (crumble.slot + 1)});
  }
}

}  // namespace squall::render
