// A game's frames, checked and in our own axes and metres.
#pragma once

#include <glm/glm.hpp>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/scene/path.h"
#include "server/service/game/game_space.h"
#include "squall/v1/edit.pb.h"

namespace squall {

struct Stance {
  glm::dvec3 position{0};
  glm::dvec4 turn{0, 0, 0, 1};
};

struct TimedPose {
  double time = 0;
  Stance stance;
  std::vector<Stance> joints;
  std::shared_ptr<const std::vector<std::string>> joint_names;  // Never null.
  bool teleport = false;
};

// A spawn, or a removal.
struct GameEvent {
  double time = 0;
  Subject subject;
  v1::Change change;
};

struct CheckedFrame {
  double time = 0;
  std::map<std::string, TimedPose> poses;
  std::vector<GameEvent> events;
  std::vector<glm::dvec3> points;
};

// Reads one stream's frames in order.
class FrameReader {
 public:
  explicit FrameReader(const GameSpace& space) : space_(space) {}
  absl::StatusOr<CheckedFrame> Read(const v1::GameFrame& frame);

 private:
  absl::StatusOr<Stance> ReadStance(const glm::dvec3& position, std::span<const float> turn,
                                    double reach) const;
  absl::StatusOr<TimedPose> ReadPose(const v1::GamePose& pose);
  absl::StatusOr<GameEvent> ReadSpawn(const v1::GameSpawn& spawn) const;

  GameSpace space_;
  std::optional<double> last_time_;
  std::map<std::string, std::shared_ptr<const std::vector<std::string>>> joint_names_;
};

}  // namespace squall
