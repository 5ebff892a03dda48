#include "pipeline/cards/atlas.h"

#include "common/assets/flood.h"
#include "common/assets/light.h"

namespace squall::cards {
namespace {

uint8_t ByteOf(float share) { return std::lrint(255 * std::clamp(share, 0.0F, 1.0F)); }

void AddImage(const char* name, const Bitmap& bitmap, v1::ModelAsset& model,
              v1::ModelTexture& texture) {
  texture.set_image(model.images_size());
  texture.set_wrap_u(v1::ModelTexture::CLAMP);
  texture.set_wrap_v(v1::ModelTexture::CLAMP);
  v1::ModelImage& image = *model.add_images();
  image.set_name(name);
  image.set_data(EncodePng(bitmap));
}

}  // namespace

Atlas::Atlas(int side)
    : colors_{side, side, std::vector<uint8_t>(size_t{4} * side * side)},
      normals_(colors_),
      painted_(static_cast<size_t>(side) * side) {}

void Atlas::Paint(const Card& card, const CardPicture& picture, const CardGrid& grid) {
  const SrgbBytes& srgb = SrgbBytes::Get();
  const glm::ivec2 size = card.view.pixels;
  // The border is repeated once, or filtering would wear away a card that is solid to its edge.
  for (int y = -1; y <= size.y; ++y) {
    for (int x = -1; x <= size.x; ++x) {
      const glm::ivec2 from = glm::clamp(glm::ivec2(x, y), glm::ivec2(0), size - 1);
      const CardTexel& texel = picture[from.y * size.x + from.x];
      const size_t to = size_t{4} * ((card.corner.y + y) * colors_.width + card.corner.x + x);
      colors_.rgba[to + 3] = ByteOf(texel.alpha);
      if (texel.weight == 0 || colors_.rgba[to + 3] == 0) continue;
      painted_[to / 4] = colors_.rgba[to + 3];
      const glm::vec3 base = grid.NormalAt((glm::vec2(from) + 0.5F) / glm::vec2(size));
      const glm::vec3 normal = DirectionOr(texel.normal, base), right = TangentOf(card, base);
      const glm::vec3 bump(glm::dot(normal, right), glm::dot(normal, glm::cross(base, right)),
                           glm::dot(normal, base));
      for (int i = 0; i < 3; ++i) {
        colors_.rgba[to + i] = srgb.Encode(texel.color[i] / texel.weight);
        normals_.rgba[to + i] = ByteOf(0.5F + bump[i] / 2);
      }
    }
  }
}

void Atlas::AddTo(v1::ModelAsset& model) && {
  Flood(colors_, {.mask = painted_});
  Flood(normals_, {.is_data = true, .mask = painted_});
  for (size_t i = 3; i < normals_.rgba.size(); i += 4) normals_.rgba[i] = 255;
  v1::ModelMaterial& material = *model.add_materials();
  material.set_name("cards");
  material.set_alpha_mode(v1::ModelMaterial::ALPHA_MASK);
  material.set_double_sided(true);
  AddImage("cards_color.png", colors_, model, *material.mutable_base_color_texture());
  AddImage("cards_normal.png", normals_, model, *material.mutable_normal_texture());
}

}  // namespace squall::cards
