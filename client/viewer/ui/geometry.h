// Points and rectangles on the screen, in pixels.
#pragma once

#include <imgui.h>

#include <algorithm>
#include <cmath>

inline ImVec2 operator+(ImVec2 a, ImVec2 b) { return {a.x + b.x, a.y + b.y}; }
inline ImVec2 operator-(ImVec2 a, ImVec2 b) { return {a.x - b.x, a.y - b.y}; }
inline ImVec2 operator*(ImVec2 a, float factor) { return {a.x * factor, a.y * factor}; }

namespace squall::ui {

inline float Dot(ImVec2 a, ImVec2 b) { return a.x * b.x + a.y * b.y; }
inline float Length(ImVec2 a) { return std::sqrt(Dot(a, a)); }

inline float DistanceToSegment(ImVec2 point, ImVec2 from, ImVec2 to) {
  const ImVec2 along = to - from;
  const float share = Dot(point - from, along) / std::max(Dot(along, along), 1e-6F);
  return Length(point - (from + along * std::clamp(share, 0.0F, 1.0F)));
}

struct Rect {
  ImVec2 min;
  ImVec2 max;

  static Rect Around(ImVec2 center, float radius) { return Rect{center, center}.Inset(-radius); }

  float width() const { return max.x - min.x; }
  float height() const { return max.y - min.y; }
  ImVec2 size() const { return max - min; }
  ImVec2 center() const { return (min + max) * 0.5F; }
  bool Contains(ImVec2 point) const {
    return point.x >= min.x && point.x < max.x && point.y >= min.y && point.y < max.y;
  }
  Rect Inset(float by) const { return {min + ImVec2(by, by), max - ImVec2(by, by)}; }

  // Each takes a strip off one side, and returns it.
  Rect CutLeft(float strip) {
    min.x += strip;
    return {{min.x - strip, min.y}, {min.x, max.y}};
  }
  Rect CutRight(float strip) {
    max.x -= strip;
    return {{max.x, min.y}, {max.x + strip, max.y}};
  }
  Rect CutTop(float strip) {
    min.y += strip;
    return {{min.x, min.y - strip}, {max.x, min.y}};
  }
  Rect CutBottom(float strip) {
    max.y -= strip;
    return {{min.x, max.y}, {max.x, max.y + strip}};
  }
};

inline Rect ItemRect() { return {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()}; }

}  // namespace squall::ui
