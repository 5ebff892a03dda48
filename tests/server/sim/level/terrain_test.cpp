#include "common/assets/bitmap.h"
#include "server/sim/actors/actor_system.h"
#include "tests/server/sim/level/level.h"

namespace squall {
namespace {

std::string MapScene(const std::filesystem::path& file, std::string_view terrain) {
  return fmt::format(
      "ambient: {{speed: 10, gust: {{amount: 0}}}}\nmodels: {{map: {{file: {}}}, fern: {{builtin: "
      "fern}}}}\nterrain: {{model: map, {}}}\n",
      Quote(file.string()), terrain);
}

std::string RawOf(const std::vector<uint16_t>& heights) {
  return {reinterpret_cast<const char*>(heights.data()), 2 * heights.size()};
}

TEST(Terrain, MontBlancHasItsTrueHeightsAndTheWindRisesOnItsWindwardSlopes) {
  SKIP_WITHOUT_SHARED();
  const Lab lab(MapScene(SharedPath("assets/models/terrain/montblanc.png"),
                         "width: 60000, position: [0, 454, 0], height: 4356"));
  const Terrain& land = *lab.world().actors().terrain();
  std::set<double> heights;
  int windward = 0;
  for (int row = 0; row < 647; ++row) {
    for (int column = 0; column < 647; ++column) {
      glm::dvec3 at = glm::dvec3(column - 323, 0, row - 323) * (60000.0 / 646);
      at.y = land.HeightAt(at);
      heights.insert(std::round(at.y * 100) / 100);
      const double slope = (land.HeightAt(at + glm::dvec3(10, 0, 0)) - at.y) / 10;
      if (row % 20 != 0 || std::abs(slope) < 0.1) continue;
      windward += slope > 0 ? 1 : 0;
      const glm::dvec3 wind = WindAt(lab, at + glm::dvec3(0, 1, 0));
      ASSERT_NEAR(wind.y / wind.x, slope, 0.01 * std::abs(slope));
    }
  }
  EXPECT_EQ(*heights.begin(), 454);
  EXPECT_EQ(*heights.rbegin(), 4810);
  EXPECT_GT(heights.size(), 3000u);
  EXPECT_GT(windward, 1000);
}

TEST(Terrain, TheWindLooksAheadKeepsItsSpeedAndIsLevelHighUp) {
  // Flat up to x = 0, and then a rise of 1 in 2.
  const TempFolder folder;
  const Lab lab(MapScene(folder.Write("ramp.r16", RawOf({0, 0, 65535, 0, 0, 65535, 0, 0, 65535})),
                         "width: 200, height: 50"));
  EXPECT_EQ(WindAt(lab, {-11, 0, 0}), glm::dvec3(10, 0, 0));
  EXPECT_NEAR(WindAt(lab, {-5, 0, 0}).y / WindAt(lab, {-5, 0, 0}).x, 0.25, 1e-6);
  EXPECT_NEAR(WindAt(lab, {40, 20, 0}).y / WindAt(lab, {40, 20, 0}).x, 0.5, 1e-6);
  EXPECT_NEAR(SpeedAt(lab, {40, 20, 0}), 10, 1e-5);
  EXPECT_EQ(WindAt(lab, {40, 81, 0}), glm::dvec3(10, 0, 0));
  EXPECT_LT(LargestStep(lab, {-120, 0, 0}, {130, 90, 0}), 0.01);
}

TEST(Terrain, FlatGroundChangesNothing) {
  const TempFolder folder;
  const std::string rest = fmt::format(
      "ambient: {{speed: 8}}\nmodels: {{map: {{file: {}}}, fern: {{builtin: fern}}}}\nscatter: "
      "{{s: {{model: fern}}}}\n"
      "actors: {{a: {{}}}}\nmotors: {{m: {{parent: a}}}}\n",
      Quote(folder.Write("flat.raw", RawOf({0, 0, 0, 0})).string()));
  EXPECT_EQ(Lab(rest + "terrain: {model: map}").Run(60), Lab(rest).Run(60));
}

TEST(Terrain, ThingsStandOnItAndFollowItsChangesWithNoJolt) {
  Lab lab(R"(
terrain: {hills: true, height: 40, hill_size: 60}
actors: {hiker: {position: [30, 1, 10]}, bird: {position: [30, 1, 10], on_ground: false}}
models: {fern: {builtin: fern}}
scatter: {ferns: {model: fern, count: 20, width: 200, depth: 200}})");
  for (const char* height : {"terrain.height=40", "terrain.height=42"}) {
    Must(lab.Edit({height}));
    lab.Run(1);
    const Terrain& land = *lab.world().actors().terrain();
    const v1::Frame frame = lab.Frame();
    EXPECT_EQ(land.HeightAt({0, 0, 0}), 0);
    EXPECT_GT(std::abs(land.HeightAt({30, 0, 10})), 1);
    EXPECT_EQ(frame.actors(0).placement().position().y(), 1);
    EXPECT_EQ(frame.actors(1).placement().position().y(), 1 + land.HeightAt({30, 0, 10}));
    EXPECT_EQ(frame.actors(1).velocity().y(), 0);
    for (const v1::InstanceState& fern : frame.instances()) {
      const glm::dvec3 place = ToVector(fern.placement().position());
      EXPECT_EQ(place.y, land.HeightAt(place));
      EXPECT_EQ(ToVector(fern.sway()), glm::dvec3(0));
    }
  }
  EXPECT_THAT(lab.Edit({"terrain.model=fern"}), FailsWith("not a height map"));
}

TEST(Terrain, ADamagedMapIsRefusedWithItsCause) {
  const TempFolder folder;
  const auto load = [&](const std::string& name, const std::string& bytes) {
    return LoadSceneText(MapScene(folder.Write(name, bytes), ""), "a.yaml", Lab::Assets());
  };
  const std::string png = EncodePng({4, 4, std::vector<uint8_t>(64, 9)});
  EXPECT_OK(load("whole.png", png));
  EXPECT_THAT(load("cut.png", png.substr(0, 45)), FailsWith("damaged"));
  EXPECT_THAT(load("odd.raw", RawOf({1, 2, 3})), FailsWith("not a square"));
  EXPECT_THAT(load("dot.raw", RawOf({1})), FailsWith("from 2 to"));
}

}  // namespace
}  // namespace squall
