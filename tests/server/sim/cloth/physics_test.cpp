// Cloth against what physics says it must do.

#include <complex>
#include <numbers>

#include "tests/server/sim/cloth/cloths.h"

namespace squall {
namespace {

TEST(Cloth, ABannerHangsWithUnderOnePercentOfStretch) {
  for (const char* preset : {"cotton", "canvas", "leather"}) {
    Lab lab(kSmallVolume + fmt::format("cloths: {{a: {{preset: {}, position: [0, 5, 0], grid: "
                                       "{{size: [2, 2], nodes: [33, 33]}}}}}}",
                                       preset));
    lab.Run(240);
    const std::vector<glm::dvec3> nodes = ShapeOf(lab);
    double length = 0;
    for (size_t row = 1; row < 33; ++row)
      length += LengthOf(nodes[33 * row + 16] - nodes[33 * row - 17]);
    EXPECT_LT(Noted("stretch", length / 2 - 1), 0.01) << preset;
    EXPECT_LT(Noted("most of a spring", StretchOf(*PatternOf(lab), nodes).most), 0.01) << preset;
    EXPECT_NEAR(nodes.back().y, -2, 0.02);
  }
}

TEST(Cloth, ASoftOneStretchesByHookesLawAtAnyTickRateOrCountOfIterations) {
  // Each of the five threads holds the nodes below it, which weigh density times the spacing
  // squared.
  const double node_weight = 0.5 * 0.25 * 0.25 * 9.81,
               expected = node_weight * (4 + 3 + 2 + 1) / 120;
  for (const auto& [rate, iterations] : {std::pair(60, 8), {30, 8}, {120, 8}, {60, 4}, {60, 16}}) {
    Lab lab(kSmallVolume +
            fmt::format("tick_rate: {}\ncloths: {{a: {{position: [0, 5, 0], grid: {{size: [1, 1], "
                        "nodes: [5, 5]}}, density: 0.5, stretch: 120, shear: 0, bend: 0, give: 1, "
                        "damping: 8, iterations: {}}}}}",
                        rate, iterations));
    lab.Run(uint64_t{4} * rate);
    EXPECT_NEAR(-1 - ShapeOf(lab).back().y, expected, (iterations < 8 ? 0.06 : 0.03) * expected)
        << rate << " Hz, " << iterations;
  }
}

TEST(Cloth, ARopeBetweenPolesSagsAsTheCatenary) {
  // Its length is 2a sinh(span / 2a).
  double low = 0.1, high = 100;
  while (high - low > 1e-9)
    (2 * (low + high) / 2 * std::sinh(4 / (low + high)) > 5 ? low : high) = (low + high) / 2;
  Lab lab(kSmallVolume +
          "cloths: {a: {preset: rope, position: [0, 5, 0], rope: {length: 5, nodes: 33, end: [4, "
          "0, 0]}}}");
  lab.Run(1200);
  const double sag = low * (std::cosh(2 / low) - 1);
  EXPECT_NEAR(Noted("sag over the catenary's", -ShapeOf(lab)[16].y / sag), 1, 0.03);
  for (const glm::dvec3& node : ShapeOf(lab))
    EXPECT_NEAR(node.y, low * (std::cosh((node.x - 2) / low) - 1) - sag, 0.03 * sag);
}

TEST(Cloth, SoDoesOneFortyTimesAsLong) {
  Lab lab(kSmallVolume +
          "cloths: {a: {preset: rope, position: [0, 90, 0], rope: {length: 200, nodes: 33, end: "
          "[160, 0, 0]}}}");
  lab.Run(3600);
  EXPECT_NEAR(-ShapeOf(lab)[16].y, 40 * 1.3277, 0.5);
}

TEST(Cloth, AStrandSwingsWithTheFirstTwoPeriodsOfAHangingChain) {
  Lab lab(kSmallVolume + R"(
actors: {hand: {keys: [{at: 0, position: [0, 5, 0]}, {at: 0.3, position: [0.04, 5, 0]}]}}
cloths: {a: {parent: hand, rope: {length: 1, nodes: 33}, bend: 0, damping: 0, drag: 0, lift: 0, skin_drag: 0}})");
  std::vector<double> tip;
  for (lab.Run(30); tip.size() < 1200; lab.Run(1)) tip.push_back(ShapeOf(lab).back().x);
  const auto loudest_between = [&](int first, int last) {
    std::pair<double, double> best;
    for (int hundredths = first; hundredths < last; ++hundredths) {
      const double period = hundredths / 100.0 * std::sqrt(1 / 9.81);
      std::complex<double> sum;
      for (size_t i = 0; i < tip.size(); ++i)
        sum +=
            tip[i] * std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(i) / 60 / period);
      best = std::max(best, {std::abs(sum), hundredths / 100.0});
    }
    return best.second;
  };
  EXPECT_NEAR(Noted("first period", loudest_between(350, 800)), 5.23, 0.05 * 5.23);
  EXPECT_NEAR(Noted("second period", loudest_between(175, 350)), 2.28, 0.05 * 2.28);
}

struct Flight {
  double lift = 0;     // From hanging straight down, of the line from the top of the pole to the
                       // middle of the fly.
  double heading = 0;  // From +X toward +Z.
  double flutter = 0;  // The spread of the fly across the wind, in metres.
};

// Over ten seconds, in degrees. The wind blows along +X, or else `cloth` says how it is carried.
Flight FlightOf(const std::string& scene, const std::string& cloth = "") {
  Lab lab(
      kSmallVolume + scene +
      "\ncloths: {a: {grid: {size: [1.5, 1], nodes: [19, 13], pin: left}, position: [0, 5, 0], " +
      cloth + "}}");
  const uint64_t rate = lab.world().clock().tick_rate;
  lab.Run(3 * rate);
  std::vector<glm::dvec3> flies;
  for (; flies.size() < 300; lab.Run(rate / 30)) flies.push_back(ShapeOf(lab)[7 * 19 - 1]);
  const glm::dvec3 mean = MeanOf(flies);
  Flight flight{.heading = glm::degrees(std::atan2(mean.z, mean.x))};
  for (const glm::dvec3& fly : flies) {
    flight.lift += glm::degrees(std::atan2(std::hypot(fly.x, fly.z), -fly.y)) / 300;
    flight.flutter += (fly.z - mean.z) * (fly.z - mean.z) / 300;
  }
  flight.flutter = std::sqrt(flight.flutter);
  return flight;
}

TEST(Cloth, AFlagLiftsFurtherAtEachNamedSpeedAndFluttersEvenInSteadyWind) {
  double before = -1;
  for (const std::string speed : {"still", "calm", "breezy", "strong"}) {
    const Flight flight = FlightOf("ambient: {gust: {amount: 0}, speed: " + speed + "}");
    EXPECT_GT(Noted(speed, flight.lift), before + 1);
    before = flight.lift;
    if (speed == "breezy" || speed == "strong") {
      EXPECT_GT(Noted("flutter", flight.flutter), 0.05);
    }
  }
}

TEST(Cloth, AFlagPointsDownwindFromAnyStart) {
  EXPECT_NEAR(FlightOf("ambient: {speed: breezy}").heading, 0, 10);
  EXPECT_NEAR(FlightOf("ambient: {speed: breezy, direction: [0, 0, 1]}").heading, 90, 10);
  EXPECT_NEAR(std::abs(FlightOf("ambient: {speed: breezy, direction: [-1, 0, 0]}").heading), 180,
              10);
}

TEST(Cloth, AFlagFliesAlikeAtAnyTickRateOrCountOfIterations) {
  const std::string breezy = "ambient: {speed: breezy}\n";
  const double usual = Noted("usual", FlightOf(breezy).lift);
  for (const char* rate : {"tick_rate: 30", "tick_rate: 120"})
    EXPECT_NEAR(Noted(rate, FlightOf(breezy + rate).lift), usual, 5);
  for (const char* count : {"iterations: 4", "iterations: 16"})
    EXPECT_NEAR(Noted(count, FlightOf(breezy, count).lift), usual, 5);
}

TEST(Cloth, ToBeCarriedIsToFeelAWind) {
  const Flight blown = FlightOf("ambient: {speed: 5, gust: {amount: 0}}");
  const Flight carried = FlightOf(
      "actors: {cart: {keys: [{at: 0, position: [0, 0, 0]}, {at: 20, position: [-100, 0, 0]}]}}",
      "parent: cart");
  EXPECT_NEAR(Noted("carried", carried.lift), Noted("blown", blown.lift), 2);
  EXPECT_NEAR(carried.heading, blown.heading, 5);
  EXPECT_NEAR(carried.flutter / blown.flutter, 1, 0.3);
}

TEST(Cloth, ASheetFallsAtTheSpeedThatItsDragGives) {
  Lab lab(kSmallVolume +
          "cloths: {a: {grid: {size: [1, 1], nodes: [3, 3], pin: none}, position: [0, 50, 0], "
          "rotation: [90, 0, 0], density: 0.3, drag: 1, skin_drag: 0, damping: 0, turbulence: 0, "
          "bend: 1000}}");
  lab.Run(60);
  const double height = MeanOf(ShapeOf(lab)).y;
  lab.Run(6);
  EXPECT_NEAR((height - MeanOf(ShapeOf(lab)).y) * 10, std::sqrt(2 * 0.3 * 9.81 / 1.225), 0.03);
}

TEST(Cloth, OutlivesAHurricaneAndHangsAgain) {
  Lab lab(kSmallVolume +
          "ambient: {speed: 100, direction: [1, 0, 1]}\ncloths: {a: {grid: {size: [1, 1]}, "
          "density: 0.3, position: [0, 5, 0]}}");
  const auto pattern = PatternOf(lab);
  double furthest = 0;
  for (int tick = 0; tick < 180; ++tick) {
    lab.Run(1);
    const std::vector<glm::dvec3> nodes = ShapeOf(lab);
    for (size_t node = 17; node < nodes.size(); ++node) {
      const double share =
          LengthOf(nodes[node] - nodes[node % 17]) / -pattern->sheet.points[node].y;
      ASSERT_LT(share, 1.05) << tick;
      furthest = std::max(furthest, share);
    }
  }
  Noted("furthest", furthest);
  Must(lab.Edit({"ambient.speed=0"}));
  lab.Run(900);
  EXPECT_LT(WidestGap(ShapeOf(lab), std::vector<glm::dvec3>(pattern->sheet.points.begin(),
                                                            pattern->sheet.points.end())),
            0.05);
}

TEST(Cloth, OneWithNoPinsComesToRestOnTheGroundOrAHill) {
  for (const char* terrain : {"", "terrain: {hills: true, height: 10, position: [0, 20, 0]}"}) {
    Lab lab(kSmallVolume + terrain +
            "\ncloths: {a: {grid: {pin: none}, position: [30, 1, 0], rotation: [80, 0, 0], "
            "friction: 1}}");
    const double ground = ToVector(StateOf(lab).placement().position()).y - 1;
    lab.Run(600);
    EXPECT_NEAR(BoxAround(StateOf(lab)).first.y, ground, *terrain == 0 ? 0.02 : 0.2);
    EXPECT_NEAR(BoxAround(StateOf(lab)).second.y, ground, 0.2);
    EXPECT_TRUE(StateOf(lab).asleep());
  }
}

TEST(Cloth, FrictionHoldsItOnABallThatItWouldSlipOff) {
  const auto height_with = [](const char* shape, double friction) {
    Lab lab(kSmallVolume +
            fmt::format("actors: {{ball: {{position: [0, 2, 0], colliders: [{}]}}}}\ncloths: {{a: "
                        "{{grid: {{size: [1.2, 1.2], pin: none}}, position: [-0.5, 2.6, 0.6], "
                        "rotation: [90, 0, 0], friction: {}}}}}",
                        shape, friction));
    lab.Run(420);
    return BoxAround(StateOf(lab)).second.y;
  };
  for (const char* shape : {"{radius: 0.5}", "{shape: ellipsoid, size: [1.2, 1, 0.8]}"}) {
    EXPECT_NEAR(height_with(shape, 1), 2.525, 0.02) << shape;
    EXPECT_LT(height_with(shape, 0), 1) << shape;
  }
}

TEST(Cloth, AMirroredOneStillFliesDownwind) {
  Lab lab(kSmallVolume +
          "ambient: {speed: strong}\nactors: {mirror: {scale: [-1, 1, 1], position: [0, 5, "
          "0]}}\ncloths: {a: {parent: mirror, grid: {pin: left}}}");
  EXPECT_LT(MeanOf(ShapeOf(lab)).x, -0.7);
  lab.Run(180);
  EXPECT_GT(MeanOf(ShapeOf(lab)).x, 0.5);
}

TEST(Cloth, AnUnevenlyScaledParentGivesItsMeanScale) {
  Lab lab(kSmallVolume +
          "actors: {tall: {scale: [1, 4, 1], position: [0, 5, 0]}}\ncloths: {a: {parent: tall}}");
  for (int tick = 0; tick < 30; ++tick) {
    lab.Run(1);
    ASSERT_LT(LengthOf(ShapeOf(lab).back() - glm::dvec3(3, -2, 0)), 0.05) << tick;
  }
}

TEST(Cloth, ABlanketLaidOnTheGroundStaysThere) {
  Lab lab(kSmallVolume + "cloths: {a: {grid: {pin: none}, rotation: [90, 0, 0]}}");
  lab.Run(60);
  EXPECT_NEAR(MeanOf(ShapeOf(lab)).y, 0.015, 0.002);
}

TEST(Cloth, FeelsMotorsAndShelter) {
  const std::string banner = "cloths: {a: {position: [0, 3, 0.75], rotation: [0, 90, 0]}}\n";
  const auto lean_in = [&](const std::string& scene) {
    Lab lab(banner + "volume: {cells: [12, 8, 8], center: [0, 4, 0]}\n" + scene);
    lab.Run(180);
    return MeanOf(ShapeOf(lab)).x;
  };
  EXPECT_GT(lean_in("motors: {fan: {position: [-1, 2.5, 0], radius: 2, strength: 30}}"), 0.2);
  EXPECT_LT(
      lean_in("ambient: {speed: 3}\nobstacles: {wall: {position: [-2, 4, 0], size: [1, 8, 12]}}"),
      lean_in("ambient: {speed: 3}") / 3);
}

}  // namespace
}  // namespace squall
