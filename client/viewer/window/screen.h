// What passes between a program's interface and the window that shows it. The interface needs
// neither GLFW nor a device, so tests and benchmarks run it without them.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "client/render/renderer.h"
#include "client/viewer/ui/geometry.h"
#include "common/assets/asset_store.h"
#include "squall/v1/service.pb.h"

namespace squall::ui {

// Drawing on the CPU takes its time from the server, which is often on the same machine.
inline constexpr double kSoftwareFramesPerSecond = 30;

// A picture of a stage, drawn under the interface.
struct Pane {
  std::shared_ptr<const v1::Frame> frame;
  std::shared_ptr<const v1::SceneView> scene;
  std::shared_ptr<const AssetStore> assets;
  render::View view;
  ImVec2 corner;
  float hidden_left = 0;  // Pixels at its left that are not drawn, for a wipe.

  render::Snapshot snapshot() const { return {*frame, scene->effective(), *assets}; }
};

// Of one frame.
struct Screen {
  // From the window.
  std::vector<std::filesystem::path> dropped;
  bool close_requested = false;
  render::RenderStats stats;
  std::string device;
  bool software = false;  // The device is the CPU.
  double frame_seconds = 0;
  std::optional<absl::StatusOr<std::filesystem::path>> screenshot_result;

  // From the interface.
  std::vector<Pane> panes;  // Two at most.
  std::string title;
  bool toggle_full_screen = false;
  std::filesystem::path screenshot;  // Where to write the last pane, if anywhere.
  bool quit = false;
};

class Interface {
 public:
  virtual ~Interface() = default;

  // Takes in what other threads have done, and returns whether the window needs drawing.
  virtual bool Poll() = 0;
  // Runs between ImGui::NewFrame and ImGui::Render.
  virtual void Draw(Screen& screen) = 0;
};

}  // namespace squall::ui
