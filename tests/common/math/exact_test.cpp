#include "common/math/exact.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cfloat>
#include <cmath>
#include <numbers>

namespace squall::kernel {
namespace {

// The largest error of `ours` at many points spread evenly in the logarithm, in units of the last
// place of the true value.
double WorstUlps(float (*ours)(float), double (*truth)(double), double from, double to) {
  constexpr int kPoints = 200'000;
  double worst = 0;
  for (int i = 0; i <= kPoints; ++i) {
    const auto x = static_cast<float>(from * std::pow(to / from, 1.0 * i / kPoints));
    const double right = truth(x);
    worst = std::max(worst, std::abs(ours(x) - right) / std::ldexp(1.0, std::ilogb(right) - 23));
  }
  return worst;
}

TEST(ExactMath, ReciprocalsAndRootsAreWithinTwoUlps) {
  const auto inverse = [](double x) { return 1 / x; };
  EXPECT_LE(WorstUlps(Reciprocal, inverse, 1e-29, 1e29), 2);
  EXPECT_LE(WorstUlps(Reciprocal, inverse, -1e-29, -1e29), 2);
  EXPECT_LE(
      WorstUlps([](float x) { return Divide(7, x); }, [](double x) { return 7 / x; }, 1e-20, 1e20),
      2);
  EXPECT_LE(WorstUlps(
                InverseSqrt, [](double x) { return 1 / std::sqrt(x); }, 1e-29, FLT_MAX),
            2);
  EXPECT_LE(WorstUlps(
                Sqrt, [](double x) { return std::sqrt(x); }, 1e-29, FLT_MAX),
            2);
}

TEST(ExactMath, PowersAndLogarithmsAreClose) {
  const auto power_of_two = [](double x) { return std::exp2(x); };
  EXPECT_LE(WorstUlps(Exp2, power_of_two, 1e-6, 100), 2);
  EXPECT_LE(WorstUlps(Exp2, power_of_two, -1e-6, -100), 2);
  EXPECT_LE(WorstUlps(
                Log2, [](double x) { return std::log2(x); }, 1.1e-29, FLT_MAX),
            4);
  EXPECT_NEAR(Exp(-2), std::exp(-2.0), 3e-8);
  EXPECT_NEAR(Pow(9, 1.5f), 27, 2e-5);
}

TEST(ExactMath, SineAndCosineAreClose) {
  for (int i = -30'000; i <= 30'000; ++i) {
    const float turns = static_cast<float>(i) * 1.0001e-4f;
    ASSERT_NEAR(SinTurns(turns), std::sin(2 * std::numbers::pi * turns), 3e-7) << turns;
    ASSERT_NEAR(CosTurns(turns), std::cos(2 * std::numbers::pi * turns), 3e-7) << turns;
  }
  EXPECT_NEAR(Sin(1), std::sin(1.0), 3e-7);
  EXPECT_NEAR(Cos(1), std::cos(1.0), 3e-7);
}

TEST(ExactMath, SimpleCasesAreExact) {
  EXPECT_EQ(Reciprocal(1), 1);
  EXPECT_EQ(Divide(6, -3), -2);
  EXPECT_EQ(Sqrt(1), 1);
  EXPECT_EQ(Sqrt(16), 4);
  EXPECT_EQ(Exp(0), 1);
  EXPECT_EQ(Exp2(-3), 0.125f);
  EXPECT_EQ(Log2(8), 3);
  EXPECT_EQ(SinTurns(7.5f), 0);
  EXPECT_EQ(CosTurns(0.25f), 0);
}

TEST(ExactMath, WhatHasNoAnswerIsZero) {
  EXPECT_EQ(Divide(3, 0), 0);
  EXPECT_EQ(Sqrt(-4), 0);
  EXPECT_EQ(InverseSqrt(0), 0);
  EXPECT_EQ(Log2(0), 0);
  EXPECT_EQ(Pow(-2, 0.5f), 0);
  EXPECT_EQ(DirectionOrZero(vec3(0)), vec3(0));
}

TEST(ExactMath, RoundsTiesToEven) {
  for (float x : {0.5f, 1.5f, 2.5f, 0.49999997f, 4194303.5f, 8388607.5f, 8388608.0f}) {
    EXPECT_EQ(RoundToInt(x), std::nearbyint(x)) << x;
    EXPECT_EQ(RoundToInt(-x), -std::nearbyint(x)) << x;
  }
}

RC_GTEST_PROP(ExactMathProperty, FiniteArgumentsGiveFiniteResults, ()) {
  const float x = uintBitsToFloat(*rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<uint>()));
  RC_PRE(std::isfinite(x));
  for (auto* function : {Reciprocal, InverseSqrt, Sqrt, Sin, Cos, Exp, Exp2, Log2}) {
    RC_ASSERT(std::isfinite(function(x)));
  }
}

TEST(Hash, ChecksumSeesWhereAWordIsAndIgnoresZeros) {
  EXPECT_NE(ChecksumTerm(0, 5) + ChecksumTerm(1, 6), ChecksumTerm(0, 6) + ChecksumTerm(1, 5));
  EXPECT_EQ(ChecksumTerm(77, ChecksumWord(-0.0f)), uvec2(0));
}

TEST(Hash, RandomNumbersAreUniformAndUnrelatedBetweenSeeds) {
  constexpr int kCount = 100'000;
  double sum = 0;
  double products = 0;
  for (uint i = 0; i < kCount; ++i) {
    sum += UnitFloat(HashPair(0, i));
    products += UnitFloat(HashPair(0, i)) * UnitFloat(HashPair(1, i));
  }
  EXPECT_NEAR(sum / kCount, 0.5, 0.005);
  EXPECT_NEAR(products / kCount, 0.25, 0.005);
  EXPECT_LT(UnitFloat(~0u), 1);
}

}  // namespace
}  // namespace squall::kernel
