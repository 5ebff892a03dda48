#include <regex>

#include "common/assets/model.h"
#include "common/base/files.h"
#include "pipeline/import/import.h"
#include "tests/support/support.h"

namespace squall {
namespace {

// Each row of a folder's CREDITS.md gives a file's triangles, and its size to three figures.
void ExpectFiguresOfCredits(const std::filesystem::path& folder) {
  const std::string credits = Must(ReadFile(folder / "CREDITS.md", 1 << 20));
  const std::regex row(R"(\| `([^`]+)` \| ([^|]+) \| ([\d,]+) \| (\S+) x (\S+) x (\S+) \|)");
  int rows = 0;
  for (std::sregex_iterator next(credits.begin(), credits.end(), row), end; next != end; ++next) {
    const std::smatch& cells = *next;
    SCOPED_TRACE(cells.str(1));
    ++rows;
    const absl::StatusOr<ImportedModel> imported = ImportModel(folder / cells.str(1));
    EXPECT_OK(imported);
    if (!imported.ok()) continue;
    EXPECT_THAT(imported->warnings, testing::Each(testing::Not(testing::HasSubstr("missing"))));
    std::string digits = cells[3];
    std::erase(digits, ',');
    const size_t copies = cells.str(2).find("125 instances") == std::string::npos ? 1 : 125;
    EXPECT_EQ(TriangleCount(imported->model), copies * std::stoul(digits));
    for (int axis = 0; axis < 3 && copies == 1; ++axis) {
      const double size = std::stod(cells[4 + axis]);
      EXPECT_NEAR(BoundsOf(imported->model).size()[axis], size, 0.005 * size + 1e-6);
    }
  }
  EXPECT_GT(rows, 10);
}

TEST(ArtistsFiles, ModelsGiveTheirTrianglesAndSizes) {
  SKIP_WITHOUT_SHARED();
  ExpectFiguresOfCredits(SharedPath("assets/models"));
}

TEST(ArtistsFiles, EveryFormOfGltfGivesItsTrianglesAndSize) {
  SKIP_WITHOUT_SHARED();
  ExpectFiguresOfCredits(SharedPath("assets/gltf-forms"));
}

}  // namespace
}  // namespace squall
