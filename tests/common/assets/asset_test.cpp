#include "common/assets/asset.h"

#include <thread>

#include "common/assets/asset_store.h"
#include "common/assets/limits.h"
#include "tests/common/assets/sample_model.h"

namespace squall {
namespace {

TEST(Asset, IsNamedByItsXxh3Hash) {
  EXPECT_EQ(HashAsset(""), "99aa06d3014798d86001c324468d497f");  // xxHash's own test vector.
}

// Sessions hold these bytes for ever.
TEST(Asset, KeepsItsStoredFormat) {
  const Asset asset = EncodeModel(ArmModel());
  EXPECT_EQ(asset.bytes.substr(0, 8), std::string("SQAS\1\0\1\0", 8));
  EXPECT_EQ(EncodeModel(TriangleModel()).hash, "0b1886a10aa72df08edb0bb6804b8ffa");
  EXPECT_EQ(EncodeModel(Must(DecodeModel(asset.bytes))).hash, asset.hash);
}

TEST(Asset, RefusesOtherFilesNewerVersionsAndOtherKinds) {
  const auto with_byte = [](size_t at, char value) {
    std::string bytes = EncodeModel(TriangleModel()).bytes;
    bytes[at] = value;
    return DecodeModel(bytes);
  };
  EXPECT_THAT(with_byte(0, 'X'), FailsWith("not a Squall asset"));
  EXPECT_THAT(with_byte(4, 2), FailsWith("update Squall"));
  EXPECT_THAT(with_byte(6, 9), FailsWith("kind 9"));
  EXPECT_THAT(DecodeModel(EncodeModel(TriangleModel()).bytes.substr(0, 40)),
              FailsWith("truncated"));
}

TEST(Asset, CountsRecordsBeforeMakingThem) {
  std::string bytes = EncodeModel({}).bytes;
  for (size_t i = 0; i <= kMaxAssetRecords; ++i) bytes.append("\x0a\0", 2);  // An empty part.
  EXPECT_THAT(DecodeModel(bytes), FailsWith("more than 2000000 records"));
}

TEST(AssetStore, DecodesOnceForAllThreads) {
  AssetStore store;
  std::vector<std::shared_ptr<const v1::ModelAsset>> models(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(models.size());
    for (auto& model : models) {
      threads.emplace_back(
          [&] { model = Must(store.Model(store.Put(EncodeModel(ArmModel()).bytes))); });
    }
  }
  EXPECT_THAT(models, testing::Each(models[0]));
  ASSERT_EQ(store.Hashes().size(), 1U);

  const std::string hash = store.Hashes()[0];
  store.Remove(hash);
  EXPECT_EQ(store.Find(hash), nullptr);
  EXPECT_TRUE(absl::IsNotFound(store.Model(hash).status()));
  EXPECT_EQ(TriangleCount(*models[0]), 1U);
}

TEST(AssetStore, KeepsBytesThatAreNoModel) {
  AssetStore store;
  const std::string hash = store.Put("notes");
  EXPECT_EQ(store.Find(hash)->bytes, "notes");
  EXPECT_THAT(store.Model(hash), FailsWith(hash));
}

}  // namespace
}  // namespace squall
