#include "tests/client/render/x11_window.h"

#include <chrono>
#include <optional>
#include <stdexcept>

#include "tests/support/support.h"

// Last, for the sake of its macros.
#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include <vulkan/vulkan_xlib.h>

namespace squall::render {

struct X11Window::Connection {
  ~Connection() {
    if (display != nullptr) XCloseDisplay(display);
  }

  // It picks a free display, and prints its number once it is ready.
  ChildProcess server = Must(ChildProcess::Start(
      {"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "640x480x24"}, {}));
  Display* display = nullptr;
  Window window = 0;
};

X11Window::X11Window(VkExtent2D size) : connection_(std::make_unique<Connection>()), size_(size) {
  const std::optional<std::string> number = connection_->server.ReadLine(std::chrono::seconds(60));
  Display* display = number ? XOpenDisplay((":" + *number).c_str()) : nullptr;
  if (display == nullptr) throw std::runtime_error("Xvfb did not start");
  connection_->display = display;
  connection_->window = XCreateSimpleWindow(display, XDefaultRootWindow(display), 0, 0, size.width,
                                            size.height, 0, 0, 0);
  XMapWindow(display, connection_->window);
  XSync(display, False);
}

X11Window::~X11Window() = default;

std::vector<std::string> X11Window::InstanceExtensions() {
  return {VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_XLIB_SURFACE_EXTENSION_NAME};
}

VkSurfaceKHR X11Window::MakeSurface(VkInstance instance) const {
  const VkXlibSurfaceCreateInfoKHR info{.sType = VK_STRUCTURE_TYPE_XLIB_SURFACE_CREATE_INFO_KHR,
                                        .dpy = connection_->display,
                                        .window = connection_->window};
  VkSurfaceKHR surface = VK_NULL_HANDLE;
  if (vkCreateXlibSurfaceKHR(instance, &info, nullptr, &surface) != VK_SUCCESS) {
    throw std::runtime_error("the window has no Vulkan surface");
  }
  return surface;
}

void X11Window::Resize(VkExtent2D size) {
  size_ = size;
  XResizeWindow(connection_->display, connection_->window, size.width, size.height);
  XSync(connection_->display, False);
}

Bitmap X11Window::Capture() const {
  XImage* image = XGetImage(connection_->display, connection_->window, 0, 0, size_.width,
                            size_.height, XAllPlanes(), ZPixmap);
  if (image == nullptr) throw std::runtime_error("the window cannot be read");
  Bitmap bitmap{image->width, image->height};
  for (int y = 0; y < image->height; ++y) {
    for (int x = 0; x < image->width; ++x) {
      const uint64_t pixel = XGetPixel(image, x, y) | 0xFF000000;
      for (const int shift : {16, 8, 0, 24}) bitmap.rgba.push_back(pixel >> shift & 255);
    }
  }
  XDestroyImage(image);
  return bitmap;
}

}  // namespace squall::render
