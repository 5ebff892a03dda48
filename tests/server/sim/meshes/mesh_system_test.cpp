#include <cmath>
#include <numbers>

#include "common/bend/bend.h"
#include "server/sim/meshes/flow.h"
#include "server/sim/meshes/scatter.h"
#include "server/sim/meshes/spring.h"
#include "tests/support/lab.h"

namespace squall {
namespace {

TEST(Meshes, AfterAWeekAOneHertzSwayStillAdvancesSixDegreesATick) {
  Lab lab(R"(
start_time: 604800
ambient: {speed: 6}
models: {m: {builtin: fern, sway: {frequency: 1, variation: 0}}}
instances: {a: {model: m}})");
  const auto phase = [&] { return double{lab.Frame().instances(0).bend().phases(0)}; };
  int wraps = 0;
  for (double last = phase(); lab.world().tick() < 60'100;) {
    lab.Run(1);
    const double turns = phase() - std::exchange(last, phase());
    wraps += turns < 0 ? 1 : 0;
    ASSERT_NEAR((turns < 0 ? turns + kernel::kPhaseWrap : turns) * 360, 6, 0.05);
  }
  EXPECT_GE(wraps, 1);
}

TEST(Meshes, NeighboursShareAGustWithoutMovingInStep) {
  Lab lab(R"(
ambient: {speed: 8, gust: {amount: 0.6, size: 20}}
models: {m: {builtin: bush}}
instances: {a: {model: m}, b: {model: m, position: [0, 0, 1]}, c: {model: m, position: [0, 0, 400]}})");
  std::array<std::vector<double>, 3> sways;
  for (int i = 0; i < 1200; ++i) {
    lab.Run(6);
    const v1::Frame frame = lab.Frame();
    for (int body = 0; body < 3; ++body) sways[body].push_back(frame.instances(body).sway().x());
  }
  const auto apart = [&](int other) {
    double sum = 0;
    for (size_t i = 0; i < sways[0].size(); ++i) sum += std::abs(sways[0][i] - sways[other][i]);
    return sum;
  };
  EXPECT_GT(apart(1), 0);
  EXPECT_LT(apart(1), apart(2) / 4);
}

TEST(Spring, APendulumSwingsAtTheRateOfARodAndSlowerWhenItSwingsWide) {
  const auto period_from = [](float radians) {
    constexpr double kStep = 1.0 / 240;
    const SpringStep step = SpringStep::For(PendulumFrequency(2), 0, kStep);
    Spring swing{.position = {radians, 0, 0}};
    int ticks = 0;
    for (; swing.position.x > 0; ++ticks) swing.Swing(step, glm::vec3(0));
    return 4 * ticks * kStep;
  };
  const double rod = 2 * std::numbers::pi * std::sqrt(2 * 2 / (3 * 9.81));
  EXPECT_NEAR(period_from(0.05F) / rod, 1, 0.01);
  EXPECT_NEAR(period_from(1) / rod, 1.0663, 0.01);
}

TEST(Flow, OneThatIsFarBehindItsBinWaitsForTheNextFlip) {
  // At 1 m/s and a flip a metre, the bin flips on each whole second.
  const auto first_flip = [](float fade) {
    Flow flow{.fade = fade, .bin = 0};
    Clock clock{.tick = 50};
    while (!flow.Step(FlipSchedule::For(clock, 1), 1, glm::vec3(0))) ++clock.tick;
    return clock.tick;
  };
  EXPECT_EQ(first_flip(0.6F), 60);
  EXPECT_EQ(first_flip(0.2F), 120);
}

TEST(Scatter, StaysInItsAreaAndKeepsItsPlacesAsTheCountRises) {
  Lab lab(R"(
models: {m: {builtin: fern}}
scatter: {s: {model: m, count: 200, position: [50, 0, 0], width: 20, depth: 10, shape: ellipse, clearing: 0.5}})");
  v1::Scatter scatter = lab.world().scene().effective().scatter().at("s");
  const std::vector<Transform> many = ScatterPlaces(scatter, 1);
  for (const Transform& place : many) {
    const double reach = std::hypot((place.position.x - 50) / 10, place.position.z / 5);
    ASSERT_THAT(reach, testing::AllOf(testing::Ge(0.5 - 1e-6), testing::Le(1 + 1e-6)));
  }
  scatter.set_count(50);
  EXPECT_EQ(ScatterPlaces(scatter, 1), std::vector(many.begin(), many.begin() + 50));
  EXPECT_EQ(lab.Frame().instances_size(), 200);
  EXPECT_THAT(lab.Edit({"scatter.more={model: m, count: 199801}"}), FailsWith("limit is 200000"));
}

}  // namespace
}  // namespace squall
