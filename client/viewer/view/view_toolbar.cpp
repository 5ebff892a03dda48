#include "client/viewer/view/view_toolbar.h"

#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/scene/access.h"

namespace squall::ui {
namespace {

constexpr int kMostActorsListed = 24;

float MenuFieldWidth() { return Px(216); }

void MenuCaption(std::string_view text) {
  Label(text);
  ImGui::SameLine(Px(84));
}

template <typename Choice>
bool ChoiceRow(std::string_view name, std::string_view caption,
               std::initializer_list<std::string_view> words, Choice& choice) {
  MenuCaption(caption);
  int index = static_cast<int>(choice);
  const bool changed = Segments(name, {words.begin(), words.size()}, index, MenuFieldWidth());
  choice = static_cast<Choice>(index);
  return changed;
}

template <typename Number>
bool NumberRow(std::string_view name, std::string_view caption, const NumberLook& look,
               Number& number) {
  MenuCaption(caption);
  double value = number;
  const bool changed = Slider(name, value, look, MenuFieldWidth());
  number = static_cast<Number>(value);
  return changed;
}

NumberLook CountUpTo(int most) {
  return {.slider_min = 1, .slider_max = 1.0 * most, .whole = true, .min = 1, .max = 1.0 * most};
}

void DrawCameraMenu(Viewport& viewport) {
  CameraRig& rig = viewport.rig();
  const v1::Frame& frame = viewport.workspace().shown().frame();
  if (MenuRow("camera.all", {.text = "See everything", .icon = Icon::kEye, .detail = "Shift+F"})) {
    viewport.Frame({});
  }
  for (const v1::CameraState& camera : frame.cameras()) {
    const RowLook look{
        .text = camera.name(), .icon = Icon::kCamera, .on = camera.name() == rig.scene_camera()};
    if (MenuRow("camera.scene." + camera.name(), look)) rig.LookThrough(camera.name());
  }
  for (int i = 0; i < std::min(frame.actors_size(), kMostActorsListed); ++i) {
    const std::string& actor = frame.actors(i).name();
    const bool on = actor == rig.followed_actor();
    if (MenuRow("camera.follow." + actor,
                {.text = "Follow " + actor, .icon = Icon::kActor, .on = on})) {
      rig.Follow(on ? "" : actor);
    }
  }
  DrawPeopleRows(viewport);
  ImGui::Separator();
  int free_slot = 0;
  for (int slot = 1; slot <= 9; ++slot) {
    const std::optional<render::Camera> camera = viewport.Bookmark(slot);
    const std::string digit = std::to_string(slot);
    if (!camera && free_slot == 0) free_slot = slot;
    if (camera && MenuRow("camera.bookmark." + digit,
                          {.text = "Bookmark " + digit, .icon = Icon::kMark, .detail = digit})) {
      rig.Place(*camera);
    }
  }
  if (MenuRow("camera.bookmark", {.text = "Bookmark this view",
                                  .icon = Icon::kPlus,
                                  .detail = "Ctrl+1 to 9",
                                  .enabled = free_slot != 0})) {
    viewport.SetBookmark(free_slot);
  }
}

void DrawSlicePosition(ViewSettings& view, const v1::Frame& frame) {
  const render::CellGrid grid(frame.volume());
  const double low = grid.origin[view.slice_axis];
  const double high = low + grid.cells[view.slice_axis] * grid.cell_size;
  double position = view.SlicePosition(frame);
  if (NumberRow("slices.position", "Position",
                {.unit = "m", .slider_min = low, .slider_max = high, .min = low, .max = high},
                position)) {
    view.slice_position = position;
  }
  MenuCaption("");
  bool follows = !view.slice_position;
  if (Checkbox("slices.follow", "Keep it through a motor", follows)) {
    view.slice_position = follows ? std::nullopt : std::optional(position);
  }
}

void DrawSliceMenu(ViewSettings& view, const v1::Frame& frame) {
  Checkbox("slices.show", "Show the wind that motors make (V)", view.slices);
  bool touched = ChoiceRow("slices.axis", "Across", {"X", "Y", "Z"}, view.slice_axis);
  if (touched) view.slice_position.reset();
  touched |=
      ChoiceRow("slices.colours", "Colours", {"Direction", "Speed"}, view.drawn.slice_coloring);
  NumberRow("slices.range", "Full at",
            {.unit = "m/s",
             .slider_min = 0.2,
             .slider_max = 50,
             .logarithmic = true,
             .min = 0.01,
             .max = 128},
            view.drawn.slice_range);
  touched |= ChoiceRow("slices.place", "Shown", {"World", "Flat", "Both"}, view.slice_place);
  touched |= NumberRow("slices.count", "Stack", CountUpTo(kMostStackedSlices), view.slice_count);
  if (view.slice_count == 1) DrawSlicePosition(view, frame);
  view.slices |= touched;
}

void DrawVolumeLock(Link& link) {
  const Subject volume{v1::Scene::kVolumeFieldNumber};
  bool locked = link.scene().Effective(volume).volume().locked();
  if (Checkbox("overlays.lock", "Lock it where it is", locked)) {
    v1::Edit edit;
    *edit.add_changes() = SetChange("volume.locked", BoolValue(locked));
    link.Edit(edit);
  }
  Tip("Stops the volume from following its actor. This changes the scene, for everyone.");
}

template <typename View>
void DrawViewButtons(const std::string& prefix, std::span<const char* const> names,
                     std::span<const std::string_view> keys, View& view, int columns, float width) {
  for (int i = 0; i < std::ssize(names); ++i) {
    if (i % columns != 0) ImGui::SameLine(0, Px(2));
    if (Button(prefix + names[i], {.text = Caption(names[i]),
                                   .tip = keys[i],
                                   .on = i == static_cast<int>(view),
                                   .width = width})) {
      view = static_cast<View>(i);
    }
  }
}

void DrawOverlayMenu(Viewport& viewport) {
  ViewSettings& view = viewport.view();
  const float second_column = Px(150);
  Heading("Outlines");
  Checkbox("overlays.motors", "Motors", view.drawn.motors);
  ImGui::SameLine(second_column);
  Checkbox("overlays.actors", "Actors", view.drawn.actors);
  Checkbox("overlays.probes", "Probes", view.drawn.probes);
  ImGui::SameLine(second_column);
  Checkbox("overlays.speeds", "Their speeds", view.probe_speeds);
  Checkbox("overlays.volume", "Volume's box", view.drawn.volume);
  ImGui::SameLine(second_column);
  DrawVolumeLock(viewport.workspace().shown());
  Checkbox("overlays.ground", "Ground", view.drawn.ground);
  ImGui::SameLine(second_column);
  Checkbox("overlays.obstacles", "Obstacles", view.drawn.obstacles);
  Checkbox("overlays.zones", "Zones", view.drawn.zones);
  ImGui::SameLine(second_column);
  Checkbox("overlays.grass", "Grass", view.drawn.grass);
  Checkbox("overlays.trample", "Trample field", view.trample_field);
  Tip("Its held and its fading channel, from above and in section.");
  ImGui::Separator();
  Heading("Colour the models by");
  DrawBendViewButtons(view.drawn.bend_view, 4, Px(73));
  if (!viewport.workspace().shown().frame().cloths().empty()) {
    Heading("Show of cloth");
    DrawViewButtons("cloth_view.", render::kClothViewNames, kClothViewKeys, view.drawn.cloth_view,
                    3, Px(98));
  }
  ImGui::Separator();
  Heading("Wind");
  Checkbox("overlays.cells", "Cell vectors", view.cell_vectors);
  Tip("The wind from motors, in every cell that has any.");
  ImGui::SameLine(second_column);
  Checkbox("overlays.streamlines", "Streamlines", view.streamlines);
  Tip("The whole wind, traced downwind from each point of the grid.");
  ChoiceRow("overlays.grid", "Grid", {"Off", "Arrows", "Numbers"}, view.sample_grid);
  NumberRow("overlays.count", "Count", CountUpTo(kMostSamplesAlong), view.sample_count);
  NumberRow("overlays.spacing", "Spacing",
            {.unit = "m",
             .slider_min = 0.25,
             .slider_max = 16,
             .logarithmic = true,
             .min = 0.05,
             .max = 100},
            view.sample_spacing);
  if (MenuRow("overlays.particles",
              {.text = "Let go some test particles", .icon = Icon::kWind, .detail = "P"})) {
    viewport.ReleaseParticles();
  }
}

}  // namespace

void DrawViewToolbar(Viewport& viewport, const Rect& area) {
  const bool roomy = area.width() > Px(660);
  const auto menu = [&](std::string_view name, std::string_view text, Icon icon) {
    return BeginMenuButton(
        name, {.text = roomy ? text : "", .icon = icon, .tip = roomy ? "" : text, .flat = true});
  };
  BeginFloating("view menus", {area.max.x - Px(10), area.min.y + Px(10)}, {1, 0});
  if (menu("camera", "Camera", Icon::kCamera)) {
    DrawCameraMenu(viewport);
    ImGui::EndPopup();
  }
  ImGui::SameLine(0, Px(2));
  if (menu("slices", "Slices", Icon::kSlice)) {
    DrawSliceMenu(viewport.view(), viewport.workspace().shown().frame());
    ImGui::EndPopup();
  }
  ImGui::SameLine(0, Px(2));
  if (menu("overlays", "Overlays", Icon::kEye)) {
    DrawOverlayMenu(viewport);
    ImGui::EndPopup();
  }
  ImGui::End();
}

void DrawBendViewButtons(render::BendView& view, int columns, float width) {
  DrawViewButtons("bend_view.", render::kBendViewNames, kBendViewKeys, view, columns, width);
}

void DrawPeopleRows(Viewport& viewport) {
  for (const v1::Person& person : viewport.workspace().main().others()) {
    const bool on = person.id() == viewport.rig().followed_person();
    ImGui::PushID(person.id().c_str());
    if (MenuRow("person." + person.name(),
                {.text = "See what " + person.name() + " sees",
                 .icon = Icon::kEye,
                 .detail = person.selection().empty() ? "" : std::string_view(person.selection(0)),
                 .on = on,
                 .tint = color::kMark})) {
      viewport.rig().FollowPerson(on ? "" : person.id());
    }
    ImGui::PopID();
  }
}

}  // namespace squall::ui
