#include "tests/client/render/lab_drawing.h"

namespace squall::render {
namespace {

using ParticleDrawing = LabDrawing;

std::string RedEmitter(const std::string& more) {
  return kSmallVolume +
         "emitters: {a: {rate: 0, burst: 1, lifetime: 0, drag: 0, position: [0, 2, 0], size: 1.5, "
         "color: [1, 0, 0], glow: 1, " +
         more + "}}\n";
}

TEST_F(ParticleDrawing, EachWayOfDrawingIsWhereItsParticleIsUnlessItIsMutedOrHidden) {
  for (const char* draw :
       {"draw: sprite", "draw: streak", "draw: leaf, spawn: 'normal = vec3(0, 0, 1)'",
        "draw: mesh, builtin: crab"}) {
    Lab lab(RedEmitter(draw));
    lab.Run(1);
    const Bitmap picture = Draw(lab);
    EXPECT_TRUE(IsRed(studio_->ColorAt(picture, {0, 2.2, 0}))) << draw;
    EXPECT_FALSE(IsRed(studio_->ColorAt(picture, {1.2, 2.2, 0}))) << draw;
    Must(lab.Edit({"obstacles.wall={position: [0, 2, 3], size: [6, 6, 0.1]}"}));
    EXPECT_EQ(CountPixels(Draw(lab), IsRed), 0) << draw;
    Must(lab.Edit({"obstacles.wall=", "emitters.a.muted=true"}));
    EXPECT_EQ(CountPixels(Draw(lab), IsRed), 0) << draw;
  }
}

TEST_F(ParticleDrawing, TheNearerSpriteIsInFrontFromEitherSide) {
  Lab lab(RedEmitter("spawn: 'position.z = 1 - 2 * id(); color = vec3(1 - id(), 0, id());'"));
  Must(lab.Edit({"emitters.a.burst=2", "emitters.a.glow=0.9"}));
  lab.Run(1);
  for (const double side : {10, -10}) {
    view().camera.position.z = side;
    const glm::ivec3 seen = studio_->ColorAt(Draw(lab), {0, 2, 0});
    EXPECT_EQ(seen.r > seen.b, side > 0);
  }
}

TEST_F(ParticleDrawing, ARibbonJoinsItsOwnStrandAndNoOther) {
  Lab lab(
      RedEmitter("draw: ribbon, spawn: 'strand = mod(id(), 2); position.x = floor(id() / 2) * 2 - "
                 "3; position.y = 1 + 2 * strand; size = 0.4'"));
  Must(lab.Edit({"emitters.a.burst=8"}));
  lab.Run(1);
  const Bitmap picture = Draw(lab);
  for (const double height : {1, 2, 3})
    EXPECT_EQ(IsRed(studio_->ColorAt(picture, {0, height, 0})), height != 2);
}

TEST_F(ParticleDrawing, AModelIsPosedByItsClipAndTimeAsAnActorIs) {
  view().camera = {{4, 1, 0}, {0, 1, 0}};
  const std::string model =
      kSmallVolume + "models: {m: {builtin: figure, height: 2, preset: rigid}}\n";
  Lab actor(model + "actors: {a: {model: m, clip: run}}");
  Lab crowd(model +
            "emitters: {a: {rate: 0, burst: 1, draw: mesh, model: m, size: 2, clips: [walk, run], "
            "update: 'clip = 1; clip_time = age;'}}");
  actor.Run(12);
  crowd.Run(12);
  const Bitmap posed = Draw(actor);
  EXPECT_LT(CountDifferent(posed, Draw(crowd), 8), 150);
  crowd.Run(10);
  EXPECT_GT(CountDifferent(posed, Draw(crowd), 8), 1000);
}

}  // namespace
}  // namespace squall::render
