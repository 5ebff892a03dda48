#include "client/viewer/view/viewport.h"

#include <algorithm>
#include <glm/geometric.hpp>

#include <glm/glm.hpp>
#include "client/render/framing.h"
#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/view/slice_panel.h"
#include "client/viewer/view/trample_panel.h"
#include "client/viewer/view/view_toolbar.h"

namespace squall::ui {
namespace {

constexpr double kOrbitRadiansPerPixel = 0.006;
constexpr double kZoomPerNotch = 0.87;

render::Snapshot SnapshotOf(Workspace& workspace) {
  const Link& link = workspace.shown();
  return {link.frame(), link.scene().view().effective(), *workspace.assets()};
}

std::shared_ptr<const v1::Frame> FrameToDraw(const Link& link, const Screen& screen) {
  const double shortest_draw = screen.software ? 1.0 / kSoftwareFramesPerSecond : 1.0 / 240;
  auto frame = link.SmoothFrame(std::max(screen.frame_seconds, shortest_draw));
  if (frame != link.shared_frame()) RedrawAfter(0);
  return frame;
}

void DrawBendViewKey(render::BendView view, const Rect& area) {
  if (view == render::BendView::kShaded) return;
  DrawTag({area.center().x, area.max.y - Px(10)}, kBendViewKeys[static_cast<int>(view)],
          color::kText, {0.5F, 1});
}

// A frame around a picture that is not what was recorded.
void DrawWhatIfEdge(const Link& link, const Rect& area) {
  if (link.scene().view().overrides().empty()) return;
  ImGui::GetWindowDrawList()->AddRect(area.min, area.max, color::kWhatIf, 0, 0, Px(3));
}

}  // namespace

Viewport::Viewport(Workspace& workspace, Settings& settings, Notices& notices)
    : workspace_(workspace),
      settings_(settings),
      notices_(notices),
      view_(ViewSettings::Recall(settings)) {}

Viewport::~Viewport() { view_.Remember(settings_); }

void Viewport::Draw(const Rect& area, Screen& screen, Tool tool, bool bare) {
  if (area.width() < 16 || area.height() < 16) return;
  const Link& shown = workspace_.shown();
  const Link* const baseline = workspace_.baseline();
  Rect area_a = area;
  Rect area_b = area;
  if (baseline != nullptr && view_.comparison == Comparison::kSideBySide) {
    area_a = area_b.CutLeft(std::floor(area.width() / 2));
  }
  aspect_ = area_b.width() / area_b.height();
  Subscribe(screen);
  FindFirstCamera();
  ObeyKeys();
  const std::shared_ptr<const v1::Frame> shown_frame = FrameToDraw(shown, screen);
  rig_.Update(*shown_frame, workspace_.main().others());

  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  BeginPanel("view", area,
             ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar |
                 ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleVar();
  ImGui::InvisibleButton("scene", area.size(),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  NameRect("view", area_b);
  const ImGuiIO& io = ImGui::GetIO();
  const bool hovering = ImGui::IsItemHovered();
  const bool let_go = ImGui::IsItemDeactivated() && ImGui::IsMouseReleased(ImGuiMouseButton_Left);
  const bool dragged = io.MouseDragMaxDistanceSqr[ImGuiMouseButton_Left] > Px(4) * Px(4);
  Pointer pointer{.hovering = hovering && area_b.Contains(io.MousePos),
                  .held = ImGui::IsItemActive() && io.MouseDown[ImGuiMouseButton_Left]};
  pointer.pressed = pointer.hovering && ImGui::IsMouseClicked(ImGuiMouseButton_Left) && !io.KeyAlt;
  pointer.clicked = pointer.hovering && let_go && !dragged;
  Navigate(dragged && !left_was_taken_);
  ShowPresence();
  pointer.lens = {PaneCamera(), area_b};

  Rect visible_b = area_b;
  if (baseline != nullptr) {
    Rect visible_a = area_a;
    if (view_.comparison == Comparison::kWipe) {
      visible_a = visible_b.CutLeft(std::round(area.width() * view_.wipe));
    }
    screen.panes.push_back(MakePane(*baseline, FrameToDraw(*baseline, screen), area_a));
    DrawOverlays(*baseline, {PaneCamera(), area_a}, visible_a, bare);
  }
  screen.panes.push_back(MakePane(shown, shown_frame, area_b));
  screen.panes.back().hidden_left = visible_b.min.x - area_b.min.x;
  DrawOverlays(shown, pointer.lens, visible_b, bare);
  if (!bare) DrawWhatIfEdge(shown, visible_b);
  if (!bare) DrawBendViewKey(view_.drawn.bend_view, area);
  left_was_taken_ = baseline != nullptr && DrawComparison(area, visible_b, hovering);
  if (left_was_taken_) pointer = {.lens = pointer.lens};
  ImGui::PushClipRect(area_b.min, area_b.max, true);
  left_was_taken_ |= tool(pointer);
  ImGui::PopClipRect();
  ImGui::End();

  if (bare) return;
  const v1::Frame& frame = *screen.panes.back().frame;
  if (const int count = std::min(view_.drawn.slice_count, frame.slices_size());
      count > 0 && !visiting()) {
    v1::Frame chosen;
    *chosen.mutable_volume() = frame.volume();
    chosen.mutable_slices()->Add(frame.slices().begin(), frame.slices().begin() + count);
    DrawSlicePanel(chosen, view_, pointer.lens, pointer.hovering);
  }
  if (view_.trample_field)
    DrawTramplePanel(area, frame, workspace_.shown().scene().view().effective(),
                     view_.trample_axis);
  DrawViewToolbar(*this, area);
}

void Viewport::ShowSelection(std::span<const std::string> paths) {
  presence_.mutable_selection()->Assign(paths.begin(), paths.end());
}

void Viewport::ShowPresence() {
  // Two who follow each other would swap cameras for ever.
  if (rig_.followed_person().empty()) *presence_.mutable_camera() = ToCameraState(rig_.camera());
  workspace_.main().ShowPresence(presence_);
}

void Viewport::Subscribe(const Screen& screen) {
  const v1::Frame& frame = workspace_.shown().frame();
  v1::Subscription subscription = view_.SubscriptionFor(frame);
  view_.drawn.slice_count = subscription.slices_size();
  const bool too_large =
      NeedsWholeVolume() && !render::CanStreamWhole(render::CellGrid(frame.volume()));
  const bool has_grass =
      view_.drawn.grass && !workspace_.shown().scene().view().effective().grass().empty();
  subscription.set_volume((NeedsWholeVolume() || has_grass || !frame.disintegrations().empty()) &&
                          render::CanStreamWhole(render::CellGrid(frame.volume())));
  if (too_large && !volume_too_large_) {
    notices_.Warn(
        "This volume is too large to stream whole, so arrows show only the slices' wind.");
  }
  volume_too_large_ = too_large;
  workspace_.Subscribe(subscription, screen.software ? kSoftwareFramesPerSecond : 0);
}

bool Viewport::NeedsWholeVolume() const {
  return view_.cell_vectors || view_.streamlines || view_.sample_grid != SampleGrid::kOff ||
         !particles_.empty();
}

// Framing has to wait for the instances, and for the models that give them their size.
void Viewport::FindFirstCamera() {
  if (camera_found_) return;
  const Link& link = workspace_.shown();
  const v1::Frame& frame = link.frame();
  const v1::Scene& scene = link.scene().view().effective();
  if (!frame.cameras().empty()) {
    const bool has_main = scene.cameras().contains("main");
    rig_.LookThrough(has_main ? "main" : frame.cameras(0).name());
    camera_found_ = true;
    return;
  }
  Frame({});
  camera_found_ =
      link.missing_assets() == 0 && frame.instances().empty() == scene.instances().empty();
}

void Viewport::Frame(std::span<const render::Entity> entities) {
  const render::Snapshot snapshot = SnapshotOf(workspace_);
  std::vector<render::EntityBox> boxes = render::EntityBoxes(snapshot);
  std::erase_if(boxes, [&](const render::EntityBox& box) {
    return std::ranges::find(entities, box.entity) == entities.end();
  });
  if (boxes.empty()) return rig_.Place(render::CameraFraming(snapshot, aspect_));
  render::EntityBox all = boxes.front();
  for (const render::EntityBox& box : boxes) {
    all.min = glm::min(all.min, box.min);
    all.max = glm::max(all.max, box.max);
  }
  rig_.FrameSphere((all.min + all.max) / 2.0, std::max(glm::distance(all.min, all.max) * 0.6, 1.0),
                   aspect_);
}

void Viewport::Visit(const render::Camera& camera) {
  if (!home_) home_ = rig_;
  rig_.Place(camera);
}

double Viewport::GroundAt(const glm::dvec3& point) {
  const auto& terrain =
      level_.TerrainOf(workspace_.shown().scene().view().effective(), *workspace_.assets());
  return terrain != nullptr ? terrain->HeightAt(point) : 0;
}

void Viewport::ComeBack() {
  if (home_) rig_ = *home_;
  home_.reset();
}

void Viewport::ObeyKeys() {
  for (int slot = 1; slot <= 9; ++slot) {
    if (Pressed('0' + slot, key::kCtrl)) SetBookmark(slot);
    if (!Pressed('0' + slot)) continue;
    if (const std::optional<render::Camera> camera = Bookmark(slot)) rig_.Place(*camera);
  }
  if (Pressed('F', key::kShift)) Frame({});
  if (Pressed('V')) view_.slices = !view_.slices;
  if (Pressed('P')) ReleaseParticles();
}

void Viewport::Navigate(bool left_is_free) {
  const ImGuiIO& io = ImGui::GetIO();
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    rig_.Zoom(std::pow(kZoomPerNotch, io.MouseWheel));
    camera_found_ = true;
  }
  if (!ImGui::IsItemActive() || Length(io.MouseDelta) == 0) return;
  const bool orbits =
      io.MouseDown[ImGuiMouseButton_Right] || (left_is_free && io.MouseDown[ImGuiMouseButton_Left]);
  if (io.MouseDown[ImGuiMouseButton_Middle] || (orbits && io.KeyShift)) {
    const float height = ItemRect().height();
    rig_.Pan(-io.MouseDelta.x / height, io.MouseDelta.y / height);
  } else if (orbits) {
    const double pace = kOrbitRadiansPerPixel * 100 / Px(100);
    rig_.Orbit(-io.MouseDelta.x * pace, io.MouseDelta.y * pace);
  }
  camera_found_ = true;
}

// Each of two pictures side by side is half as wide, so it takes a wider lens to show as much.
render::Camera Viewport::PaneCamera() const {
  constexpr double kWider = 1.7;
  render::Camera camera = rig_.camera();
  if (workspace_.baseline() != nullptr && view_.comparison == Comparison::kSideBySide) {
    camera.fov_degrees =
        2 * glm::degrees(std::atan(kWider * render::HalfViewAtOneMetre(camera, 1).y));
  }
  return camera;
}

Pane Viewport::MakePane(const Link& link, std::shared_ptr<const v1::Frame> frame,
                        const Rect& area) const {
  Pane pane{.frame = std::move(frame),
            .scene = link.scene().shared_view(),
            .assets = workspace_.assets(),
            .view = {.camera = PaneCamera(),
                     .width = static_cast<uint32_t>(area.width()),
                     .height = static_cast<uint32_t>(area.height()),
                     .options = view_.drawn},
            .corner = area.min};
  render::ViewOptions& options = pane.view.options;
  options.slices = view_.slice_place != SlicePlace::kFlat;
  if (visiting()) {
    options.slices = options.motors = options.probes = options.actors = options.zones =
        options.obstacles = false;
    options.selected = {};
  }
  return pane;
}

void Viewport::DrawOverlays(const Link& link, const Lens& lens, const Rect& visible, bool bare) {
  ImGui::PushClipRect(visible.min, visible.max, true);
  if (NeedsWholeVolume()) {
    const render::FrameWind wind(link.frame(),
                                 Surroundings::Of(link.frame(), link.scene().view().effective(),
                                                  *workspace_.assets(), level_));
    if (view_.cell_vectors) DrawCellVectors(wind, view_, lens);
    if (view_.streamlines) DrawStreamlines(wind, view_, lens);
    if (view_.sample_grid != SampleGrid::kOff) DrawSampleGrid(wind, view_, lens);
    if (&link == &workspace_.shown()) {
      particles_.AdvanceTo(link.frame().time(), wind);
      particles_.Draw(lens);
    }
  }
  if (view_.drawn.probes && view_.probe_speeds && !bare && !visiting())
    DrawProbeSpeeds(link.frame(), lens);
  ImGui::PopClipRect();
}

// Returns whether the wipe's edge has the mouse.
bool Viewport::DrawComparison(const Rect& area, const Rect& shown_area, bool hovering) {
  const float edge = shown_area.min.x;
  const float label_y = area.min.y + Px(56);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled({edge - Px(1), area.min.y}, {edge + Px(1), area.max.y}, color::kText);
  DrawTag({edge - Px(8), label_y}, "A  as recorded", color::kText, {1, 0});
  NameRect("compare.b", DrawTag({edge + Px(8), label_y}, "B  what if", color::kWhatIf, {0, 0}));
  if (view_.comparison != Comparison::kWipe) return false;

  list.AddCircleFilled({edge, area.center().y}, Px(8), color::kText);
  const float mouse = ImGui::GetMousePos().x;
  const bool near = hovering && std::abs(mouse - edge) < Px(9);
  wiping_ = ImGui::IsMouseClicked(ImGuiMouseButton_Left) ? near : wiping_ && ImGui::IsMouseDown(0);
  if (wiping_) view_.wipe = std::clamp((mouse - area.min.x) / area.width(), 0.02F, 0.98F);
  if (near || wiping_) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  return near || wiping_;
}

void Viewport::ReleaseParticles() {
  const render::Camera& camera = rig_.camera();
  particles_.ReleaseAround(glm::mix(camera.position, camera.target, 0.85),
                           glm::distance(camera.position, camera.target) / 12,
                           workspace_.shown().frame().time());
}

std::string Viewport::BookmarkKey(int slot) const {
  return fmt::format("bookmark.{}.{}", slot, workspace_.main().scene().view().name());
}

std::optional<render::Camera> Viewport::Bookmark(int slot) const {
  const auto& numbers = settings_.Get(BookmarkKey(slot)).list_value().values();
  if (numbers.size() != 7) return std::nullopt;
  const auto at = [&](int i) { return numbers[i].number_value(); };
  return render::Camera{{at(0), at(1), at(2)}, {at(3), at(4), at(5)}, at(6)};
}

void Viewport::SetBookmark(int slot) {
  const render::Camera& camera = rig_.camera();
  Value numbers = VectorValue(camera.position);
  numbers.MergeFrom(VectorValue(camera.target));
  *numbers.mutable_list_value()->add_values() = NumberValue(camera.fov_degrees);
  settings_.Set(BookmarkKey(slot), numbers);
  notices_.Tell(fmt::format("Press {} to come back to this view.", slot));
}

}  // namespace squall::ui
