#include "server/sim/wind/wind_field.h"

#include <hwy/targets.h>

#include <bit>
#include <cmath>

#include "server/sim/wind/wind_views.h"
#include "tests/server/sim/wind/air.h"

namespace squall {
namespace {

Air OneWindyCell() {
  Air air;
  air.Fill([](const glm::dvec3& at) {
    return at == glm::dvec3(3.5, -1.5, 6.5) ? glm::dvec3(-2, 1, 4) : glm::dvec3(0);
  });
  return air;
}

TEST(WindField, ACellIsExactAtItsCentreAlsoAfterAShift) {
  Air air = OneWindyCell();
  for (const glm::ivec3 shift : {glm::ivec3(0), glm::ivec3(5, -2, -3)}) {
    air.box.first_cell += shift;
    ASSERT_OK(air.volume().Shift(shift));
    EXPECT_EQ(air.At({3.5, -1.5, 6.5}), glm::vec3(-2, 1, 4));
    for (const glm::dvec3 halfway : {glm::dvec3(4, -1.5, 6.5), {3.5, -2, 6.5}, {3.5, -1.5, 7}}) {
      EXPECT_EQ(air.At(halfway), glm::vec3(-1, 0.5, 2));
    }
  }
  ASSERT_OK(air.volume().Shift({2'000'000'000, 0, 0}));
  EXPECT_TRUE(air.volume().cells().empty());
}

TEST(WindField, FadesOverTheOuterTwoCellsButNotAboveTheFloor) {
  Air air;
  air.Fill([](const glm::dvec3&) { return glm::dvec3(8, 0, 0); });
  EXPECT_EQ(air.At({14, 6, -14}).x, 8);
  EXPECT_EQ(air.At({15, 0, 0}).x, 4);
  EXPECT_EQ(air.At({0, 7, 0}).x, 4);
  EXPECT_EQ(air.At({0, 0, -15.5}).x, 2);
  EXPECT_EQ(air.At({16, 0, 0}).x, 0);
  EXPECT_EQ(air.At({0, -8, 0}).x, 8);
  EXPECT_EQ(air.At({0, -8.5, 0}).x, 4);
  EXPECT_EQ(air.At({0, -9, 0}).x, 0);
}

TEST(WindField, AddsTheAmbientWindInsideAndOutside) {
  const Air air = OneWindyCell();
  const WindField field = air.field({.velocity = {10, 0, 0}});
  EXPECT_EQ(field.Sample({3.5, -1.5, 6.5}), glm::vec3(8, 1, 4));
  EXPECT_EQ(field.Sample({1e300, 0, 0}), glm::vec3(10, 0, 0));
  EXPECT_EQ(WindField().Sample({1, 2, 3}), glm::vec3(0));
}

TEST(WindField, ABatchHasTheSameBitsOnEveryTarget) {
  Dice dice(5);
  Air air({7, 5, 9});
  air.box.cell_size = 0.7;
  air.Fill([&](const glm::dvec3&) { return dice.Vector() * 20.0; });
  std::vector<glm::dvec3> positions = {{1e300, -1e300, 0}, {1e7, 3, -1e7}};
  while (positions.size() < 1003) positions.push_back(dice.Vector() * 4.0);

  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const float gusts : {0.0f, 0.6f}) {
      const WindField field = air.field({{3, 1, -4}, gusts, 2.5, {2047.3, 0.2, 9}, 77});
      std::vector<glm::vec3> winds(positions.size());
      field.Sample(positions, winds);
      for (size_t i = 0; i < winds.size(); ++i) {
        const glm::vec3 alone = field.Sample(positions[i]);
        ASSERT_EQ(std::bit_cast<glm::uvec3>(winds[i]), std::bit_cast<glm::uvec3>(alone))
            << hwy::TargetName(target) << " " << i;
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

v1::Slice Cut(const WindField& field, v1::Axis axis, double position) {
  v1::SliceChoice choice;
  choice.set_axis(axis);
  choice.set_position(position);
  return CutSlice(field, choice);
}

glm::vec3 SliceCell(const v1::Slice& slice, int column, int row) {
  const int at = 3 * (row * static_cast<int>(slice.width()) + column);
  return {slice.wind(at), slice.wind(at + 1), slice.wind(at + 2)};
}

TEST(Slices, CutAcrossEachAxis) {
  const auto air = OneWindyCell();  // Cell (19, 6, 22).
  EXPECT_EQ(SliceCell(Cut(air.field(), v1::AXIS_X, 3.1), 6, 22), glm::vec3(-2, 1, 4));
  EXPECT_EQ(SliceCell(Cut(air.field(), v1::AXIS_Y, -1.1), 19, 22), glm::vec3(-2, 1, 4));
  EXPECT_EQ(SliceCell(Cut(air.field(), v1::AXIS_Z, 6.9), 19, 6), glm::vec3(-2, 1, 4));
  EXPECT_EQ(Cut(air.field(), v1::AXIS_Y, 1e300).layer(), 15u);
  EXPECT_EQ(Cut(air.field(), v1::AXIS_Y, NAN).layer(), 0u);
}

TEST(Slices, OfStillAirAreFullOfZeros) {
  const v1::Slice slice = Cut(Air().field(), v1::AXIS_X, 0);
  EXPECT_EQ(slice.wind_size(), 3 * 16 * 32);
  EXPECT_THAT(slice.wind(), testing::Each(0));
}

}  // namespace
}  // namespace squall
