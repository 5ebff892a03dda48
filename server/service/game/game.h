#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "server/service/game/game_clock.h"
#include "server/service/game/game_frame.h"
#include "server/service/sturdy_world.h"

namespace squall {

// One game's hold on the live stage. It turns frames that come at any rate into one edit for each
// tick, with the poses of that very moment. Once it has joined, it belongs to the stage's thread.
class Game {
 public:
  using Respond = std::function<void(v1::DriveResponse)>;
  // Applies and records an edit, or refuses it.
  using Apply = absl::FunctionRef<absl::Status(const v1::Edit&)>;

  Game(const v1::GameSetup& setup, const GameSpace& space, Respond respond);

  const std::string& name() const { return name_; }
  bool steps() const { return steps_; }
  // Any thread may set it, even before the game has joined.
  std::atomic<bool> has_left = false;

  void Receive(CheckedFrame frame);
  bool IsTickDue(const World& world) const { return clock_.IsTickDue(world.clock().dt()); }
  // Before each step.
  void Act(const SturdyWorld& stage, Apply apply);
  // Answers the frames that no tick is still due for.
  void Answer(const World& world);
  // Takes back all that it has done to the scene.
  void Leave(const SturdyWorld& stage, Apply apply);

 private:
  struct Question {
    double time;
    std::vector<glm::dvec3> points;
  };

  void AddPose(const std::string& actor, TimedPose pose);
  v1::Edit PoseEdit(const std::string& actor, const World& world, bool jumped);
  absl::StatusOr<v1::Edit> EventEdit(const GameEvent& event, const World& world);
  void Refuse(const absl::Status& status);

  const std::string name_;
  const bool steps_;
  const GameSpace space_;
  const Respond respond_;
  GameClock clock_;
  double last_frame_time_ = 0;
  // From the last that is not later than the clock.
  std::map<std::string, std::deque<TimedPose>> tracks_;
  std::deque<GameEvent> events_;
  std::deque<Question> questions_;
  std::set<Subject> owned_;
  std::set<std::string> refusals_;
};

// Takes back what transient edits and games' poses have done to the subjects that `chosen` picks.
v1::Edit DismissalOf(const World& world, absl::FunctionRef<bool(const Subject&)> chosen);

}  // namespace squall
