#include <glm/gtc/quaternion.hpp>

#include "pipeline/builtin/figure.h"
#include "pipeline/builtin/numbers.h"

namespace squall::builtin {
namespace {

struct FigurePose {
  FigurePose() { turns.fill(glm::quat(1, 0, 0, 0)); }

  glm::vec3 hips = kSkeleton[kHips].position;
  std::array<glm::quat, kJointCount> turns;
};

glm::quat TurnAbout(const glm::vec3& axis, float degrees) {
  return {Cosine(degrees / 2), axis * Sine(degrees / 2)};
}

// A positive pitch leans what stands forward, and swings what hangs backward.
glm::quat Pitch(float degrees) { return TurnAbout({1, 0, 0}, degrees); }
glm::quat Yaw(float degrees) { return TurnAbout(kUp, degrees); }
glm::quat Roll(float degrees) { return TurnAbout({0, 0, 1}, degrees); }

// The shortest turn that points a hanging bone along `direction`.
glm::quat HangAlong(const glm::vec3& direction) {
  const glm::vec3 halfway = glm::normalize(glm::normalize(direction) - kUp);
  return {-halfway.y, glm::cross(-kUp, halfway)};
}

// Bends a leg to put its ankle that far from where it rests. The hips must already be posed.
void PlaceFoot(FigurePose& pose, bool right, const glm::vec3& offset, float pitch_degrees) {
  const int side = right ? kRightSide : 0;
  const glm::vec3 mirror(right ? -1 : 1, 1, 1);
  const float bone = kSkeleton[kThigh].position.y - kSkeleton[kShin].position.y;
  const glm::quat& hips = pose.turns[kHips];
  const glm::vec3 socket =
      pose.hips + hips * (kSkeleton[kThigh].position * mirror - kSkeleton[kHips].position);
  const glm::vec3 reach = kSkeleton[kFoot].position * mirror + offset - socket;
  // Thigh and shin are equally long, so the knee stands out in front of the middle of the reach.
  const float bulge = std::sqrt(std::max(bone * bone - glm::dot(reach, reach) / 4, 0.0F));
  const glm::vec3 knee = reach / 2.0F + glm::normalize(glm::cross(reach, {1, 0, 0})) * bulge;
  const glm::quat thigh = HangAlong(knee);
  const glm::quat shin = HangAlong(reach - knee);
  pose.turns[kThigh + side] = glm::conjugate(hips) * thigh;
  pose.turns[kShin + side] = glm::conjugate(thigh) * shin;
  pose.turns[kFoot + side] = glm::conjugate(shin) * Pitch(pitch_degrees);
}

// `phase` runs from 0 to 1, starting as this heel strikes.
void Stride(FigurePose& pose, bool right, float phase) {
  constexpr float kStride = 1.2F;  // Metres to a cycle.
  constexpr float kStance = 0.56F;
  constexpr float kFront = 0.28F;
  constexpr float kToe = 0.16F;
  constexpr float kHeel = 0.07F;
  const float swing = std::max(phase - kStance, 0.0F) / (1 - kStance);
  // The foot drifts back at a steady rate, and wins a whole stride while it is in the air.
  const float forward = kFront + kStride * (glm::smoothstep(0.0F, 1.0F, swing) - phase);
  const float pitch = -14 * (1 - glm::smoothstep(0.0F, 0.12F, phase)) +
                      42 * glm::smoothstep(0.32F, 0.64F, phase) -
                      56 * glm::smoothstep(0.64F, 1.0F, phase);
  // It rolls over its heel and then its toe, and either lifts the ankle.
  const float rolling = std::max(kToe * Sine(pitch), -kHeel * Sine(pitch)) +
                        kSkeleton[kFoot].position.y * (Cosine(pitch) - 1);
  const float lift = 0.05F * Sine(180 * swing) * Sine(180 * swing);
  PlaceFoot(pose, right, {0, rolling + lift, forward}, pitch);

  const int side = right ? kRightSide : 0;
  pose.turns[kUpperArm + side] = Pitch(2 + 20 * Cosine(360 * phase - 10));
  pose.turns[kForearm + side] = Pitch(-22 + 12 * Cosine(360 * phase - 35));
}

FigurePose Walking(float phase) {
  const float degrees = 360 * phase;
  FigurePose pose;
  pose.hips += glm::vec3(0.016F * Sine(degrees), -0.017F - 0.014F * Cosine(2 * degrees - 15), 0);
  pose.turns[kHips] = Yaw(-6 * Cosine(degrees)) * Roll(2 * Sine(degrees));
  pose.turns[kSpine] = Yaw(5 * Cosine(degrees)) * Pitch(3) * Roll(-2.5F * Sine(degrees));
  pose.turns[kChest] = Yaw(6 * Cosine(degrees));
  pose.turns[kNeck] = Yaw(-4.5F * Cosine(degrees)) * Pitch(-1.5F + Cosine(2 * degrees));
  Stride(pose, false, phase);
  Stride(pose, true, glm::fract(phase + 0.5F));
  return pose;
}

FigurePose Running(float phase) {
  const float degrees = 360 * phase;
  FigurePose pose;
  pose.hips.y += -0.05F - 0.035F * Cosine(2 * degrees - 180);
  pose.turns[kHips] = Yaw(-9 * Cosine(degrees)) * Pitch(6);
  pose.turns[kSpine] = Yaw(8 * Cosine(degrees)) * Pitch(6);
  pose.turns[kChest] = Yaw(10 * Cosine(degrees));
  pose.turns[kNeck] = Yaw(-9 * Cosine(degrees)) * Pitch(-8);
  for (const bool right : {false, true}) {
    const float own = degrees + (right ? 180.0F : 0.0F), raised = (1 - Sine(own + 10)) / 2;
    PlaceFoot(pose, right, {0, 0.42F * raised * raised, 0.42F * Cosine(own) - 0.1F},
              60 * raised - 15 * Cosine(own));
    const int side = right ? kRightSide : 0;
    pose.turns[kUpperArm + side] = Pitch(8 + 38 * Cosine(own));
    pose.turns[kForearm + side] = Pitch(-85 + 15 * Cosine(own - 30));
  }
  return pose;
}

FigurePose Standing(float phase) {
  const float degrees = 360 * phase;
  const float breath = Sine(2 * degrees);
  FigurePose pose;
  pose.hips += glm::vec3(0.018F * Sine(degrees), -0.008F, 0);
  pose.turns[kHips] = Roll(1.2F * Sine(degrees));
  pose.turns[kSpine] = Roll(-1.6F * Sine(degrees));
  pose.turns[kChest] = Pitch(-1.2F * breath);
  pose.turns[kNeck] = Yaw(12 * Sine(degrees + 40)) * Pitch(breath);
  for (const bool right : {false, true}) {
    const int side = right ? kRightSide : 0;
    PlaceFoot(pose, right, {right ? -0.02F : 0.02F, 0, 0}, 0);
    pose.turns[kUpperArm + side] = Pitch(3 + 1.5F * breath);
    pose.turns[kForearm + side] = Pitch(-13 - 2 * breath);
  }
  return pose;
}

v1::ModelClip RecordLoop(const std::string& name, float seconds, FigurePose (*pose_at)(float)) {
  using Channel = v1::ModelClip::Channel;
  constexpr int kSteps = 60;
  v1::ModelClip clip;
  clip.set_name(name);
  for (int joint = 0; joint < kJointCount; ++joint) {
    Channel& channel = *clip.add_channels();
    channel.set_node(joint);
    channel.set_property(Channel::ROTATION);
  }
  Channel& hips = *clip.add_channels();
  hips.set_node(kHips);
  hips.set_property(Channel::TRANSLATION);
  for (int step = 0; step <= kSteps; ++step) {
    const FigurePose pose = pose_at(Share(step % kSteps, kSteps));
    for (Channel& channel : *clip.mutable_channels())
      channel.add_times(seconds * Share(step, kSteps));
    for (int i = 0; i < 3; ++i) hips.add_values(pose.hips[i]);
    for (int joint = 0; joint < kJointCount; ++joint) {
      const glm::quat turn = glm::normalize(pose.turns[joint]);
      for (const float value : {turn.x, turn.y, turn.z, turn.w}) {
        clip.mutable_channels(joint)->add_values(value);
      }
    }
  }
  return clip;
}

}  // namespace

v1::ModelClip WalkClip() { return RecordLoop("walk", 1, Walking); }

v1::ModelClip IdleClip() { return RecordLoop("idle", 6, Standing); }

v1::ModelClip RunClip() { return RecordLoop("run", 0.66F, Running); }

}  // namespace squall::builtin
