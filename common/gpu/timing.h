#pragma once

#include <string>

namespace squall::gpu {

// How long the device spent on a stretch of commands.
struct Timing {
  std::string name;
  double microseconds = 0;
};

}  // namespace squall::gpu
