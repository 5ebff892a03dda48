// Damages model files at random, from fixed seeds. SQUALL_FUZZ_ROUNDS runs it for longer, which is
// best done in a build with sanitizers.
#include <cmath>
#include <random>

#include "common/base/files.h"
#include "pipeline/export/glb.h"
#include "tests/common/assets/sample_model.h"
#include "tests/pipeline/import/sample_files.h"

namespace squall {
namespace {

std::string DamageModelFile(std::string bytes, uint32_t seed) {
  std::mt19937 random(seed);
  for (uint32_t left = 1 + random() % 3; left > 0; --left) {
    const size_t at = random() % bytes.size();
    const size_t digit = bytes.find_first_of("0123456789", at);
    // Changing a digit leaves text well formed, and so reaches further into a reader.
    if (random() % 2 == 0 && digit != std::string::npos) {
      bytes[digit] = static_cast<char>('0' + random() % 10);
    } else {
      bytes[at] = static_cast<char>(random());
    }
  }
  if (random() % 10 == 0) bytes.resize(random() % bytes.size());
  return bytes;
}

// Whatever is accepted must be safe for all that comes after.
void ExpectUsable(const v1::ModelAsset& model) {
  EXPECT_OK(DecodeModel(EncodeModel(model).bytes));
  EXPECT_TRUE(std::isfinite(MetresPerUnit(model, 2)));
  for (const v1::ModelClip& clip : model.clips()) {
    for (const glm::mat4& joint : SampleClip(model, clip, 0.7)) {
      EXPECT_TRUE(std::isfinite(joint[0][0] + joint[3][1]));
    }
  }
  EXPECT_THAT(WriteGlb(model).status(), testing::AnyOf(absl::OkStatus(), FailsWith("not JSON")));
}

void ExpectSurvivesDamage(const std::string& name, std::string_view bytes) {
  const TempFolder folder;
  const uint32_t rounds = std::stoul(EnvironmentVariable("SQUALL_FUZZ_ROUNDS").value_or("150"));
  uint32_t accepted = 0;
  for (uint32_t seed = 0; seed < rounds; ++seed) {
    SCOPED_TRACE(fmt::format("{}, seed {}", name, seed));
    const absl::StatusOr<ImportedModel> imported = ImportModel(
        folder.Write(std::to_string(seed) + name, DamageModelFile(std::string(bytes), seed)));
    if (imported.ok()) {
      ++accepted;
      ExpectUsable(imported->model);
    } else {
      EXPECT_TRUE(absl::IsInvalidArgument(imported.status())) << imported.status();
    }
  }
  EXPECT_GT(accepted, 0U) << name;
  EXPECT_LT(accepted, rounds) << name;
}

TEST(DamagedModels, AreRefusedOrUsable) {
  ExpectSurvivesDamage("a.sqmodel", EncodeModel(ArmModel()).bytes);
  ExpectSurvivesDamage("a.glb", Must(WriteGlb(ArmModel())));
  ExpectSurvivesDamage("a.obj", kObjSample);
  ExpectSurvivesDamage("a.fbx", kFbxSample);
}

TEST(DamagedModels, OfArtistsAreRefusedOrUsable) {
  SKIP_WITHOUT_SHARED();
  for (const std::filesystem::path file :
       {"gltf-forms/meshopt/BoxMeshopt.glb", "gltf-forms/embedded/Box.gltf",
        "models/grass/grass.fbx"}) {
    ExpectSurvivesDamage(file.filename(), Must(ReadFile(SharedPath("assets") / file, 1 << 20)));
  }
}

}  // namespace
}  // namespace squall
