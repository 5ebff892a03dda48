// The cards' textures.
#pragma once

#include "pipeline/cards/card_mesh.h"

namespace squall::cards {

class Atlas {
 public:
  explicit Atlas(int side);

  // The picture's normals are stored relative to the grid's, as glTF's tangent space has them.
  void Paint(const Card& card, const CardPicture& picture, const CardGrid& grid);

  // Floods both images, and gives them to the model with the material that uses them.
  void AddTo(v1::ModelAsset& model) &&;

 private:
  Bitmap colors_;
  Bitmap normals_;
  // The alpha of the texels that have a colour of their own.
  std::vector<uint16_t> painted_;
};

}  // namespace squall::cards
