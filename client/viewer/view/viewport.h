#pragma once

#include <absl/functional/function_ref.h>

#include <optional>
#include <span>

#include "client/viewer/settings.h"
#include "client/viewer/view/camera_rig.h"
#include "client/viewer/view/lens.h"
#include "client/viewer/view/view_settings.h"
#include "client/viewer/view/wind_overlays.h"
#include "client/viewer/window/screen.h"
#include "client/viewer/workspace.h"
#include "common/level/level_assets.h"

namespace squall::ui {

// The mouse over the shown stage's picture, and its left button.
struct Pointer {
  Lens lens;
  bool hovering = false;
  bool pressed = false;
  bool held = false;
  bool clicked = false;  // Let go, without having been dragged.
};

// The 3D view of a workspace: its camera, its pictures and what is drawn over them.
class Viewport {
 public:
  // Draws over the scene, and returns whether it has the left button. If not, a drag orbits.
  using Tool = absl::FunctionRef<bool(const Pointer&)>;

  // The arguments must outlive it.
  Viewport(Workspace& workspace, Settings& settings, Notices& notices);
  Viewport(const Viewport&) = delete;
  Viewport& operator=(const Viewport&) = delete;
  ~Viewport();

  // A `bare` view has no controls over it.
  void Draw(const Rect& area, Screen& screen, Tool tool, bool bare = false);

  CameraRig& rig() { return rig_; }
  ViewSettings& view() { return view_; }
  Workspace& workspace() { return workspace_; }

  // Fills the picture with those entities; with none, with the whole scene.
  void Frame(std::span<const render::Entity> entities);
  // Goes to a camera for a while, and later back to where it was before the first such visit.
  // Meanwhile the view has no outlines or slices.
  void Visit(const render::Camera& camera);
  void ComeBack();
  bool visiting() const { return home_.has_value(); }
  double aspect() const { return aspect_; }
  // The height of the shown stage's ground.
  double GroundAt(const glm::dvec3& point);
  void ReleaseParticles();
  // The paths that others see as selected by this user.
  void ShowSelection(std::span<const std::string> paths);

  // Cameras that are remembered for this scene, in slots 1 to 9.
  std::optional<render::Camera> Bookmark(int slot) const;
  void SetBookmark(int slot);

 private:
  void FindFirstCamera();
  void ObeyKeys();
  void Navigate(bool left_is_free);
  void Subscribe(const Screen& screen);
  void ShowPresence();
  bool NeedsWholeVolume() const;
  render::Camera PaneCamera() const;
  Pane MakePane(const Link& link, std::shared_ptr<const v1::Frame> frame, const Rect& area) const;
  void DrawOverlays(const Link& link, const Lens& lens, const Rect& visible, bool bare);
  bool DrawComparison(const Rect& area, const Rect& shown_area, bool hovering);
  std::string BookmarkKey(int slot) const;

  Workspace& workspace_;
  Settings& settings_;
  Notices& notices_;
  CameraRig rig_;
  std::optional<CameraRig> home_;
  ViewSettings view_;
  TestParticles particles_;
  LevelAssets level_;
  v1::Person presence_;
  double aspect_ = 1;
  bool camera_found_ = false;
  bool wiping_ = false;
  bool left_was_taken_ = false;
  // The first slices of a frame are for showing, and the rest for sampling.
  bool volume_too_large_ = false;
};

}  // namespace squall::ui
