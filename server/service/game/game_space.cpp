#include "server/service/game/game_space.h"

#include "common/base/status.h"
#include "common/base/text.h"

namespace squall {
namespace {

absl::StatusOr<glm::dvec3> ParseAxis(std::string_view field, const std::string& text) {
  const std::string word = ToLower(text.size() == 1 ? "+" + text : text);
  if (word.size() != 2 || (word[0] != '+' && word[0] != '-') || word[1] < 'x' || word[1] > 'z') {
    return BadInput("{} must be an axis such as +y or -z", field);
  }
  glm::dvec3 axis(0);
  axis[word[1] - 'x'] = word[0] == '+' ? 1 : -1;
  return axis;
}

}  // namespace

absl::StatusOr<GameSpace> GameSpace::Of(const v1::GameSetup& setup) {
  ASSIGN_OR_RETURN(const glm::dvec3 up, ParseAxis("up", setup.up().empty() ? "+y" : setup.up()));
  ASSIGN_OR_RETURN(const glm::dvec3 forward,
                   ParseAxis("forward", setup.forward().empty() ? "+z" : setup.forward()));
  if (glm::dot(up, forward) != 0) return BadInput("up and forward must be different axes");
  GameSpace space;
  space.handedness_ = setup.left_handed() ? -1 : 1;
  space.axes_ =
      glm::transpose(glm::dmat3(glm::cross(up, forward) * space.handedness_, up, forward));
  space.metres_per_unit_ = setup.has_metres_per_unit() ? setup.metres_per_unit() : 1;
  if (!(space.metres_per_unit_ >= 1e-6 && space.metres_per_unit_ <= 1e6)) {
    return BadInput("metres_per_unit is {}; it must be between 1e-6 and 1e6",
                    space.metres_per_unit_);
  }
  return space;
}

// A mirror turns the sense of a turn about as well as its axis.
glm::dvec4 GameSpace::TurnToOurs(const glm::dvec4& theirs) const {
  const double length = glm::length(theirs);
  if (!(length > 0)) return {0, 0, 0, 1};
  return glm::dvec4(axes_ * glm::dvec3(theirs) * handedness_, theirs.w) / length;
}

}  // namespace squall
