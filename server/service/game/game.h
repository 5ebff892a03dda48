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
#include "server/service/game/spawned.h"
#include "server/service/sturdy_world.h"

namespace squall {

// One game's hold on the live stage. It turns frames that come at any rate into one edit for each
// tick, with the poses of that very moment. Once it has joined, it belongs to the stage's thread.
class Game {
 public:
  // Its end of the call. Any thread may use these, even after the call has ended.
  struct Line {
    std::function<void(v1::DriveResponse)> respond;
    std::function<void(const absl::Status&)> hang_up;
    std::function<absl::Status()> check_welcome;
  };

  Game(const v1::GameSetup& setup, const GameSpace& space, Line line);

  const Line& line() const { return line_; }

  const std::string& name() const { return name_; }
  bool steps() const { return steps_; }
  // Any thread may set it, even before the game has joined.
  std::atomic<bool> has_left = false;

  void Receive(CheckedFrame frame);
  bool IsTickDue(const World& world) const { return clock_.IsTickDue(world.clock().dt()); }
  // Before each step.
  void Act(const SturdyWorld& stage, ApplyEdit apply);
  // Answers the frames that no tick is still due for.
  void Answer(const World& world);
  // Takes back all that it has done to the scene.
  void Leave(const SturdyWorld& stage, ApplyEdit apply);

 private:
  struct Question {
    double time;
    std::vector<glm::dvec3> points;
  };

  void AddPose(const std::string& actor, TimedPose pose);
  v1::Edit PoseEdit(const std::string& actor, const World& world, bool jumped);
  absl::StatusOr<v1::Edit> SpawnEdit(const GameEvent& event, const World& world);
  void ApplyTogether(std::vector<v1::Edit> parts, ApplyEdit apply);
  void Refuse(const absl::Status& status);

  const std::string name_;
  const bool steps_;
  const GameSpace space_;
  const Line line_;
  GameClock clock_;
  double last_frame_time_ = 0;
  // From the last that is not later than the clock.
  std::map<std::string, std::deque<TimedPose>> tracks_;
  std::deque<GameEvent> events_;
  std::deque<Question> questions_;
  std::set<Subject> owned_;
  std::set<std::string> refusals_;
};

}  // namespace squall
