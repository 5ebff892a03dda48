#include <gtest/gtest.h>

#include <algorithm>

#include "common/math/ambient.h"
#include "common/math/exact.h"

namespace squall {
namespace {

constexpr Ambient kGusty{.velocity = {6, 0, 8}, .gust_amount = 0.5f, .gust_size = 20};

glm::vec3 AmbientAt(const Ambient& ambient, const glm::dvec3& position) {
  return kernel::AmbientWind(AmbientAround(ambient, position), glm::vec3(0));
}

TEST(Noise, IsSmoothWhereItWraps) {
  const glm::vec3 before = kernel::ValueNoise({-0.001f, 0.25f, 0.5f}, 3);
  EXPECT_LT(kernel::Length(kernel::ValueNoise({0.001f, 0.25f, 0.5f}, 3) - before), 1e-4);
  EXPECT_EQ(kernel::ValueNoise({0.5f, 0.25f, 0.5f}, 3),
            kernel::ValueNoise({kernel::kNoisePeriod + 0.5f, 0.25f, 0.5f}, 3));
  EXPECT_NE(kernel::ValueNoise({-0.001f, 0.25f, 0.5f}, 4), before);
}

TEST(Gusts, AverageToTheMeanAndUseTheirAmount) {
  constexpr int kCount = 20'000;
  glm::dvec3 sum(0);
  float strongest = 0;
  for (int i = 0; i < kCount; ++i) {
    const glm::vec3 gust = AmbientAt(kGusty, {i * 7.3, 2, i * -3.1}) - glm::vec3(kGusty.velocity);
    sum += gust;
    strongest = std::max(strongest, kernel::Length(gust));
  }
  EXPECT_LT(kernel::Length(sum / double{kCount}), 0.08);
  EXPECT_LE(strongest, 5);
  EXPECT_GT(strongest, 4);
}

TEST(Gusts, TravelDownwindAndWrapUnseen) {
  Ambient later = kGusty;
  constexpr double kWeek = 7 * 24 * 3600;
  AdvanceGusts(later, kWeek);
  EXPECT_LT(later.gust_offset.z, kGustPeriod);
  const glm::dvec3 start(3, 1, 4);
  EXPECT_LT(
      kernel::Length(AmbientAt(later, start + kGusty.velocity * kWeek) - AmbientAt(kGusty, start)),
      1e-4);
}

TEST(Gusts, AreTheSameFromANearbyOriginFarAway) {
  const glm::dvec3 origin(1e7, 0, -1e7);
  const glm::vec3 offset(31.5f, 2, -17.25f);
  EXPECT_LT(kernel::Length(kernel::AmbientWind(AmbientAround(kGusty, origin), offset) -
                           AmbientAt(kGusty, origin + glm::dvec3(offset))),
            1e-4);
}

}  // namespace
}  // namespace squall
