#pragma once

#include <glm/vec3.hpp>

#include "client/render/line_list.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {

// Each kind has its own colour. A motor with no strength is faint.
Pen PenFor(const v1::MotorState& motor);

// Its shape, and arrows that show which way it pushes. `travel` is its velocity, for a wake.
void OutlineMotor(const v1::MotorState& motor, const glm::dvec3& travel, const Pen& pen,
                  LineList& lines);

}  // namespace squall::render
