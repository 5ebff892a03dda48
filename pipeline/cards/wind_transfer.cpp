#include "pipeline/cards/wind_transfer.h"

#include "pipeline/bake/streams.h"

namespace squall::cards {
namespace {

enum Stream { kPivot, kPiece, kTrunk, kBranch, kBranchAxis, kTwig, kTwigAxis, kColor };

// Phases and zones are names, and a mean of two names is neither.
template <typename Values>
void CopyNames(const Values& from, Values& to) {
  to[kPiece].y = from[kPiece].y;
  to[kPiece].z = from[kPiece].z;
  to[kBranch].w = from[kBranch].w;
  to[kTwig].w = from[kTwig].w;
  to[kColor].y = from[kColor].y;
}

}  // namespace

WindTransfer::WindTransfer(const Subject& subject, const v1::BakeAsset& bake, const Space& space)
    : subject_(subject), bake_(bake), space_(space) {
  if (bake.shape() == v1::BakeSettings::RIGID) return;
  for (const v1::BakeAsset::Part& part : bake.parts()) {
    auto& views = attributes_.emplace_back();
    for (size_t i = 0; i < views.size(); ++i) views[i] = WindAttribute(part, kWindAttributes[i]);
  }
  if (moves()) share_per_height_ = FindSharePerHeight();
}

WindTransfer::Donor WindTransfer::DonorOf(const Patch& patch) const {
  const Subject::Face& face = subject_.face(patch.face);
  std::array<Values, 3> corners{};
  Donor donor{patch.center(), patch.area, {}};
  const glm::vec2 middle = (patch.places[0] + patch.places[1] + patch.places[2]) / 3.0F;
  for (size_t i = 0; i < kWindAttributes.size(); ++i) {
    const AttributeView& view = attributes_[face.part][i];
    for (int k = 0; k < 3; ++k)
      corners[k][i] = view.empty() ? glm::vec4(0) : view[face.vertices[k]];
    donor.values[i] = Interpolate(corners[0][i], corners[1][i], corners[2][i], middle);
  }
  CopyNames(corners[0], donor.values);
  // A trunk that is dragged about by the leaves near it is worse than leaves that keep still.
  if (donor.values[kPivot].w == 0) donor.weight *= 3;
  return donor;
}

// The slope of the line of least squares.
float WindTransfer::FindSharePerHeight() const {
  const std::vector<Patch>& patches = subject_.patches();
  double count = 0, heights = 0, shares = 0, squares = 0, products = 0;
  for (size_t i = 0; i < patches.size(); i += 1 + patches.size() / 4096) {
    const Donor donor = DonorOf(patches[i]);
    const double height = donor.place.y, share = donor.values[kTrunk].w;
    count += 1;
    heights += height;
    shares += share;
    squares += height * height;
    products += height * share;
  }
  const double spread = squares - heights * heights / count;
  return spread > 1e-9 ? static_cast<float>((products - heights * shares / count) / spread) : 0;
}

// A vertex of a card stands for many leaves, so it gets their mean offsets and moves as they do on
// average. The trunk bends the whole model as one, so that is carried on to the vertex's own place.
WindTransfer::Values WindTransfer::BlendAt(const glm::vec3& place,
                                           const std::vector<Donor>& donors) const {
  constexpr float kCore = 0.03F;  // Donors nearer than this count about alike.
  std::array<glm::dvec4, kWindAttributes.size()> sums{};
  double total = 0, heaviest = 0;
  const Donor* chief = &donors.front();
  for (const Donor& donor : donors) {
    const glm::vec3 way = donor.place - place;
    const double squared = glm::dot(way, way) + kCore * kCore;
    const double weight = donor.weight / (squared * squared * squared);
    for (size_t i = 0; i < sums.size(); ++i) sums[i] += glm::dvec4(donor.values[i]) * weight;
    sums[kTrunk] += glm::dvec4(way * space_.size, -way.y * share_per_height_) * weight;
    total += weight;
    if (weight <= heaviest) continue;
    heaviest = weight;
    chief = &donor;
  }
  Values values{};
  for (size_t i = 0; i < sums.size(); ++i) values[i] = sums[i] / total;
  values[kTrunk].w = std::clamp(values[kTrunk].w, 0.0F, 1.0F);
  CopyNames(chief->values, values);
  return values;
}

void WindTransfer::Add(const Card& card, const CardGrid& grid) {
  constexpr size_t kMostDonors = 2000;
  if (!moves()) return;
  std::vector<Donor> donors;
  for (size_t i = 0; i < card.patches.size(); i += 1 + card.patches.size() / kMostDonors) {
    donors.push_back(DonorOf(card.patches[i]));
  }
  for (size_t vertex = 0; vertex < grid.vertices().size(); ++vertex) {
    const glm::vec3 place = card.PlaceAt(grid.vertices()[vertex]);
    const Patch* tip = grid.TipAt(vertex);
    const Values values = tip == nullptr ? BlendAt(place, donors) : BlendAt(place, {DonorOf(*tip)});
    for (size_t i = 0; i < values.size(); ++i) streams_[i].push_back(values[i]);
  }
}

v1::BakeAsset WindTransfer::Bake(int cards) const {
  v1::BakeAsset baked;
  baked.set_shape(moves() ? bake_.shape() : v1::BakeSettings::RIGID);
  baked.set_woody(bake_.woody());
  baked.set_painted(bake_.painted());
  baked.set_worn(bake_.worn());
  baked.set_pieces(cards);
  baked.set_reason("it is a card cluster, with its source's wind data");
  v1::BakeAsset::Part& part = *baked.add_parts();
  for (size_t i = 0; i < streams_.size(); ++i) {
    bake::AddStream(kWindAttributes[i], streams_[i], part);
  }
  return baked;
}

}  // namespace squall::cards
