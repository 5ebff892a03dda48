#include "editor/tools/gizmo.h"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>
#include <numbers>
#include <utility>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"

namespace squall::ui {
namespace {

constexpr int kRingSegments = 48;
constexpr ImU32 kLitHandle = IM_COL32(255, 232, 120, 255);
constexpr glm::dmat3 kWorldAxes(1);

float HandleLength() { return Px(78); }

double Snapped(double value, double step) { return std::round(value / step) * step; }

// Draws a line of the gizmo on a dark edge, so that it shows against any scene.
void DrawEdged(std::span<const ImVec2> points, ImU32 tint) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const auto count = static_cast<int>(points.size());
  list.AddPolyline(points.data(), count, IM_COL32(0, 0, 0, 90), 0, Px(5));
  list.AddPolyline(points.data(), count, tint, 0, Px(5) / 2);
}

// The line of one handle on the screen. It is empty if it is seen end on.
std::vector<ImVec2> HandleLine(Gizmo::Mode mode, const glm::dvec3& center, const glm::dmat3& axes,
                               int axis, const Lens& lens) {
  const double length = lens.MetresPerPixel(center) * HandleLength();
  std::vector<ImVec2> line;
  const auto add = [&](const glm::dvec3& offset) {
    if (const std::optional<ImVec2> at = lens.ToScreen(center + offset * length))
      line.push_back(*at);
  };
  if (mode == Gizmo::Mode::kTurn) {
    for (int i = 0; i <= kRingSegments; ++i) {
      const double angle = 2 * std::numbers::pi * i / kRingSegments;
      add(axes[(axis + 1) % 3] * std::cos(angle) + axes[(axis + 2) % 3] * std::sin(angle));
    }
    return line;
  }
  add(axes[axis] * 0.2);
  add(axes[axis]);
  if (line.size() < 2 || Length(line[1] - line[0]) < Px(9)) line.clear();
  return line;
}

void DrawHandleTip(Gizmo::Mode mode, ImVec2 from, ImVec2 tip, ImU32 tint) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  if (mode == Gizmo::Mode::kSize) {
    const Rect box = Rect::Around(tip, Px(5));
    return list.AddRectFilled(box.min, box.max, tint, Px(1));
  }
  const ImVec2 along = (tip - from) * (Px(7) / Length(tip - from));
  const ImVec2 side = ImVec2(-along.y, along.x) * 0.8F;
  list.AddTriangleFilled(tip + along, tip - along + side, tip - along - side, tint);
}

// How far along a line through `center` the mouse has been dragged, in metres.
double DraggedAlong(const Lens& lens, ImVec2 start, const glm::dvec3& center,
                    const glm::dvec3& axis) {
  const glm::dvec3 sight = center - lens.camera.position;
  const glm::dvec3 facing = Normalized(sight - axis * glm::dot(sight, axis));
  const auto from = lens.OnPlane(start, center, facing);
  const auto to = lens.OnPlane(ImGui::GetMousePos(), center, facing);
  return from && to ? glm::dot(*to - *from, axis) : 0;
}

}  // namespace

bool Gizmo::Use(Mode mode, bool snaps, const Pointer& pointer, Document& document) {
  const bool was_dragging = drag_.has_value();
  if (!pointer.held) drag_.reset();
  if (drag_) Follow(mode, snaps, *drag_, document);
  const auto place = [&](const Subject& subject) {
    return Placed::Of(subject, document.scene(), document.link().frame(),
                      [&](const glm::dvec3& point) { return document.viewport().GroundAt(point); });
  };
  const std::optional<Placed> placed =
      document.HasEntitySelected() ? place(document.selection().back()) : std::nullopt;
  if (!placed || (mode == Mode::kTurn && !placed->Turns()) ||
      (mode == Mode::kSize && !placed->Sizes())) {
    return was_dragging;
  }
  const std::optional<int> near =
      DrawHandles(mode, *placed, pointer.lens, drag_ ? drag_->handle : pointed_);
  pointed_ = pointer.hovering ? near : std::nullopt;
  if (pointer.pressed && pointed_) {
    drag_ = {*pointed_, pointer.lens, ImGui::GetMousePos()};
    for (const Subject& subject : document.selection()) {
      if (std::optional<Placed> entity = place(subject))
        drag_->entities.push_back(*std::move(entity));
    }
  }
  if (drag_ && !drag_->readout.empty()) {
    DrawTag(ImGui::GetMousePos() + ImVec2(Px(16), Px(16)), drag_->readout, color::kText, {0, 0});
  }
  return was_dragging || drag_.has_value();
}

// Returns the handle that the mouse is on.
std::optional<int> Gizmo::DrawHandles(Mode mode, const Placed& placed, const Lens& lens,
                                      std::optional<int> lit) {
  const std::optional<ImVec2> center = lens.ToScreen(placed.position());
  if (!center) return std::nullopt;
  const ImVec2 mouse = ImGui::GetMousePos();
  const bool has_axes = mode != Mode::kSize || placed.Stretches();
  const glm::dmat3 axes = mode == Mode::kSize ? placed.Axes() : kWorldAxes;
  std::optional<int> pointed;
  float nearest = Px(9);
  for (int axis = 0; axis < 3 && has_axes; ++axis) {
    const std::vector<ImVec2> line = HandleLine(mode, placed.position(), axes, axis, lens);
    if (line.size() < 2) continue;
    const ImU32 tint = lit == axis ? kLitHandle : color::kAxes[axis];
    DrawEdged(line, tint);
    if (mode != Mode::kTurn) DrawHandleTip(mode, line[0], line[1], tint);
    NameRect(fmt::format("gizmo.{}", "xyz"[axis]),
             Rect::Around(line[std::max<size_t>(line.size() / 8, 1)], Px(3)));
    for (size_t i = 1; i < line.size(); ++i) {
      const float distance = DistanceToSegment(mouse, line[i - 1], line[i]);
      if (distance >= nearest) continue;
      nearest = distance;
      pointed = axis;
    }
  }
  if (mode == Mode::kTurn) return pointed;
  const float radius = has_axes ? Px(9) : Px(30);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddCircleFilled(*center, radius, IM_COL32(0, 0, 0, 60), 32);
  list.AddCircle(*center, radius, lit == kMiddle ? kLitHandle : color::kText, 32, Px(2));
  NameRect("gizmo.middle", Rect::Around(*center, radius));
  return Length(mouse - *center) < radius + Px(3) ? kMiddle : pointed;
}

void Gizmo::Follow(Mode mode, bool snaps, Drag& drag, Document& document) {
  if (drag.last_edit.empty() && Length(ImGui::GetMousePos() - drag.start) < Px(2)) return;
  v1::Edit edit;
  drag.readout = (mode == Mode::kMove   ? Move
                  : mode == Mode::kTurn ? Turn
                                        : Size)(drag, snaps, edit);
  if (std::exchange(drag.last_edit, drag.readout) == drag.readout || !document.HasEntitySelected())
    return;
  const char* const verb = mode == Mode::kMove ? "Move " : mode == Mode::kTurn ? "Turn " : "Size ";
  document.edits().Make(verb + DescribeSubjects(document.selection()), edit,
                        {.gesture = DragGesture()});
}

std::string Gizmo::Move(const Drag& drag, bool snaps, v1::Edit& edit) {
  const glm::dvec3& center = drag.entities.back().position();
  glm::dvec3 by(0);
  if (drag.handle == kMiddle) {
    const auto from = drag.lens.OnPlane(drag.start, center, kWorldAxes[1]);
    const auto to = drag.lens.OnPlane(ImGui::GetMousePos(), center, kWorldAxes[1]);
    if (!from || !to) return drag.readout;
    by = *to - *from;
  } else {
    by[drag.handle] = DraggedAlong(drag.lens, drag.start, center, kWorldAxes[drag.handle]);
  }
  for (int axis = 0; axis < 3; ++axis) {
    const bool moves = drag.handle == kMiddle ? axis != 1 : axis == drag.handle;
    by[axis] = moves ? Snapped(center[axis] + by[axis], snaps ? 0.5 : 0.01) - center[axis] : 0;
  }
  for (const Placed& entity : drag.entities) entity.AddMove(by, edit);
  const glm::dvec3 at = center + by;
  return fmt::format("{}, {}, {} m", ShortNumber(at.x, 8), ShortNumber(at.y, 8),
                     ShortNumber(at.z, 8));
}

std::string Gizmo::Turn(const Drag& drag, bool snaps, v1::Edit& edit) {
  const glm::dvec3& center = drag.entities.back().position();
  const glm::dvec3& axis = kWorldAxes[drag.handle];
  // The angle that the mouse has gone round on the screen, which works even for a ring seen edge
  // on.
  const ImVec2 middle = drag.lens.ToScreen(center).value_or(drag.start);
  const ImVec2 from = drag.start - middle;
  const ImVec2 to = ImGui::GetMousePos() - middle;
  const double clockwise = glm::degrees(std::atan2(from.x * to.y - from.y * to.x, Dot(from, to)));
  const bool faces_us = glm::dot(axis, drag.lens.camera.position - center) > 0;
  const double degrees = Snapped(faces_us ? -clockwise : clockwise, snaps ? 15 : 1);
  for (const Placed& entity : drag.entities) entity.AddTurn(axis, degrees, edit);
  return ShortNumber(degrees) + "°";
}

std::string Gizmo::Size(const Drag& drag, bool snaps, v1::Edit& edit) {
  const Placed& placed = drag.entities.back();
  const ImVec2 moved = ImGui::GetMousePos() - drag.start;
  double pixels = moved.x - moved.y;
  if (drag.handle != kMiddle) {
    pixels = DraggedAlong(drag.lens, drag.start, placed.position(), placed.Axes()[drag.handle]) /
             drag.lens.MetresPerPixel(placed.position());
  }
  const double step = snaps ? 0.25 : 0.01;
  const double growth =
      std::max(Snapped(std::exp2(std::min(pixels / HandleLength(), 6.0)), step), step);
  glm::dvec3 factor(drag.handle == kMiddle ? growth : 1);
  if (drag.handle != kMiddle) factor[drag.handle] = growth;
  for (const Placed& entity : drag.entities) {
    if (entity.Sizes()) entity.AddSize(entity.Stretches() ? factor : glm::dvec3(growth), edit);
  }
  return ShortNumber(growth) + "×";
}

}  // namespace squall::ui
