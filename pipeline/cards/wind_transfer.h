// Gives the cards' vertices the wind data of the source around them.
#pragma once

#include <array>
#include <vector>

#include "common/bend/bake_asset.h"
#include "pipeline/cards/card_mesh.h"

namespace squall::cards {

// What it is given must outlive it.
class WindTransfer {
 public:
  WindTransfer(const Subject& subject, const v1::BakeAsset& bake, const Space& space);

  // Call it for the cards in the order of the mesh.
  void Add(const Card& card, const CardGrid& grid);

  v1::BakeAsset Bake(int cards) const;

  // Whether the bake has anything to transfer.
  bool moves() const { return !attributes_.empty(); }

 private:
  // In the order of kWindAttributes.
  using Values = std::array<glm::vec4, kWindAttributes.size()>;
  struct Donor {
    glm::vec3 place;
    float weight;
    Values values;
  };

  Donor DonorOf(const Patch& patch) const;
  float FindSharePerHeight() const;
  Values BlendAt(const glm::vec3& place, const std::vector<Donor>& donors) const;

  const Subject& subject_;
  const v1::BakeAsset& bake_;
  const Space& space_;
  // For each part of the source.
  std::vector<std::array<AttributeView, kWindAttributes.size()>> attributes_;
  // How the share of the way along the trunk grows with height, over the whole model.
  float share_per_height_ = 0;
  std::array<std::vector<glm::vec4>, kWindAttributes.size()> streams_;
};

}  // namespace squall::cards
