#include "common/assets/model.h"

#include "common/assets/asset_store.h"
#include "common/assets/bitmap.h"
#include "tests/common/assets/sample_model.h"
#include "tests/support/support.h"

namespace squall {
namespace {

TEST(Model, SurvivesTheStore) {
  v1::ModelAsset model = TriangleModel();
  model.add_images()->set_data(EncodePng({1, 1, {1, 2, 3, 4}}));
  model.add_materials()->mutable_base_color_texture()->set_image(0);
  AssetStore store;
  const auto stored = Must(store.Model(store.Put(EncodeModel(model).bytes)));
  EXPECT_EQ(EncodeModel(*stored).hash, EncodeModel(model).hash);
  EXPECT_EQ(MetresPerUnit(*stored, 6), 1.5);
  EXPECT_THAT(Must(DecodeImage(stored->images(0).data())).rgba, testing::ElementsAre(1, 2, 3, 4));
}

}  // namespace
}  // namespace squall
