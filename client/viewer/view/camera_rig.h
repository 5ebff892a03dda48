#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>

#include <span>
#include "client/render/camera.h"
#include "squall/v1/frame.pb.h"
#include "squall/v1/service.pb.h"

namespace squall::ui {

v1::CameraState ToCameraState(const render::Camera& camera);

// The view's camera, and what moves it. Moving it by hand leaves a scene's or a person's camera,
// and keeps following an actor.
class CameraRig {
 public:
  const render::Camera& camera() const { return camera_; }
  // Each is empty unless that is what moves it.
  const std::string& scene_camera() const { return scene_camera_; }
  const std::string& followed_actor() const { return actor_; }
  const std::string& followed_person() const { return person_; }

  // One that cannot be drawn from, as a damaged mark might hold, is ignored.
  void Place(const render::Camera& camera);
  void LookThrough(std::string scene_camera);
  void Follow(std::string actor);
  void FollowPerson(std::string id);
  // Keeps up with the scene's camera, the actor or the person.
  void Update(const v1::Frame& frame, std::span<const v1::Person> people);

  // About the target, stopping short of straight up and down.
  void Orbit(double right_radians, double up_radians);
  // In shares of the picture's height.
  void Pan(double right, double up);
  // Multiplies the distance to the target.
  void Zoom(double factor);
  // Keeps the direction, and fills the picture with a sphere.
  void FrameSphere(const glm::dvec3& center, double radius, double aspect);

 private:
  void Release();
  void Shift(const glm::dvec3& by);

  render::Camera camera_;
  std::string scene_camera_;
  std::string person_;
  std::string actor_;
  std::optional<glm::dvec3> actor_position_;
};

}  // namespace squall::ui
