#pragma once

#include <string>
#include <string_view>

#include "squall/v1/frame.pb.h"

namespace squall::ui {

// Why nothing can feel the scene's motor of that name; empty if something can. The scene is
// effective, and the frame has its probes and instances.
std::string_view WhyIdle(const std::string& motor, const v1::Frame& frame, const v1::Scene& scene);

}  // namespace squall::ui
