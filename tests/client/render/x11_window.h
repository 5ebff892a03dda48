// A bare window on a display of its own. Xlib's macros clash with Abseil's names, so they stay
// behind this header.
#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "common/assets/bitmap.h"

namespace squall::render {

// Failures throw.
class X11Window {
 public:
  explicit X11Window(VkExtent2D size);
  ~X11Window();

  static std::vector<std::string> InstanceExtensions();
  VkSurfaceKHR MakeSurface(VkInstance instance) const;

  VkExtent2D size() const { return size_; }
  void Resize(VkExtent2D size);

  // What the display shows.
  Bitmap Capture() const;

 private:
  struct Connection;
  std::unique_ptr<Connection> connection_;
  VkExtent2D size_;
};

}  // namespace squall::render
