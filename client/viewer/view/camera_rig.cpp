#include "client/viewer/view/camera_rig.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <utility>

#include "common/scene/schema.h"

namespace squall::ui {
namespace {

constexpr double kSteepestPitch = 1.55;
constexpr double kNearestTarget = 0.05;
constexpr double kFarthestTarget = 20'000;

}  // namespace

v1::CameraState ToCameraState(const render::Camera& camera) {
  v1::CameraState state;
  SetVector(state.mutable_position(), camera.position);
  SetVector(state.mutable_target(), camera.target);
  state.set_fov(static_cast<float>(camera.fov_degrees));
  return state;
}

void CameraRig::Place(const render::Camera& camera) {
  const bool near_enough = glm::length(camera.position) + glm::length(camera.target) < 1e12;
  if (!near_enough || !(camera.fov_degrees >= 1 && camera.fov_degrees <= 170)) return;
  camera_ = camera;
  Release();
  actor_.clear();
}

void CameraRig::LookThrough(std::string scene_camera) {
  Release();
  scene_camera_ = std::move(scene_camera);
  actor_.clear();
}

void CameraRig::Follow(std::string actor) {
  actor_ = std::move(actor);
  actor_position_.reset();
  Release();
}

void CameraRig::FollowPerson(std::string id) {
  Release();
  actor_.clear();
  person_ = std::move(id);
}

void CameraRig::Release() {
  scene_camera_.clear();
  person_.clear();
}

void CameraRig::Update(const v1::Frame& frame, std::span<const v1::Person> people) {
  if (!person_.empty()) {
    const auto person = std::ranges::find(people, person_, &v1::Person::id);
    if (person == people.end()) return person_.clear();
    Place(render::CameraFrom(person->camera()));
    person_ = person->id();
    return;
  }
  const auto seen = std::ranges::find(frame.cameras(), scene_camera_, &v1::CameraState::name);
  if (seen == frame.cameras().end()) {
    scene_camera_.clear();
  } else {
    camera_ = render::CameraFrom(*seen);
  }
  if (actor_.empty()) return;
  const auto actor = std::ranges::find(frame.actors(), actor_, &v1::ActorState::name);
  if (actor == frame.actors().end()) return actor_.clear();
  const glm::dvec3 position = ToVector(actor->placement().position());
  Shift(position - actor_position_.value_or(camera_.target));
  actor_position_ = position;
}

void CameraRig::Orbit(double right_radians, double up_radians) {
  const glm::dvec3 back = -render::AxesOf(camera_)[2];
  const double yaw = std::atan2(back.x, back.z) + right_radians;
  const double pitch = std::clamp(std::asin(std::clamp(back.y, -1.0, 1.0)) + up_radians,
                                  -kSteepestPitch, kSteepestPitch);
  const glm::dvec3 turned(std::sin(yaw) * std::cos(pitch), std::sin(pitch),
                          std::cos(yaw) * std::cos(pitch));
  camera_.position = camera_.target + turned * glm::distance(camera_.position, camera_.target);
  Release();
}

void CameraRig::Pan(double right, double up) {
  const double metres = glm::distance(camera_.position, camera_.target) * 2 *
                        render::HalfViewAtOneMetre(camera_, 1).y;
  const glm::dmat3 axes = render::AxesOf(camera_);
  Shift((axes[0] * right + axes[1] * up) * metres);
  Release();
}

void CameraRig::Zoom(double factor) {
  const double distance = std::clamp(glm::distance(camera_.position, camera_.target) * factor,
                                     kNearestTarget, kFarthestTarget);
  camera_.position = camera_.target - render::AxesOf(camera_)[2] * distance;
  Release();
}

void CameraRig::FrameSphere(const glm::dvec3& center, double radius, double aspect) {
  const glm::dvec2 half_view = render::HalfViewAtOneMetre(camera_, aspect);
  const double distance = radius / std::sin(std::atan(std::min(half_view.x, half_view.y)));
  const glm::dvec3 forward = render::AxesOf(camera_)[2];
  Place({center - forward * std::max(distance, kNearestTarget), center, camera_.fov_degrees});
}

void CameraRig::Shift(const glm::dvec3& by) {
  camera_.position += by;
  camera_.target += by;
}

}  // namespace squall::ui
