#include "client/viewer/ui/icons.h"

#include <map>
#include <numbers>
#include <vector>

#include "client/viewer/ui/geometry.h"
#include "client/viewer/ui/theme.h"

namespace squall::ui {
namespace {

enum class Nib {
  kLine,  // x y x y ...
  kRing,  // The same, closed.
  kFill,  // The same, filled. Convex and clockwise.
  kArc,   // x y radius from to, in degrees clockwise from +x.
  kDisc,  // x y radius
};

// On a grid of 16 by 16, with y downward.
struct Stroke {
  Nib nib;
  std::vector<float> numbers;
};

const std::map<Icon, std::vector<Stroke>>& IconStrokes() {
  using enum Icon;
  using enum Nib;
  // clang-format off
  static const std::map<Icon, std::vector<Stroke>> strokes = {
    {kPlay, {{kFill, {4, 2, 14, 8, 4, 14}}}},
    {kPause, {{kFill, {4, 3, 7, 3, 7, 13, 4, 13}}, {kFill, {9, 3, 12, 3, 12, 13, 9, 13}}}},
    {kStepBack, {{kFill, {9, 4, 9, 12, 3, 8}}, {kFill, {11, 4, 13, 4, 13, 12, 11, 12}}}},
    {kStepForward, {{kFill, {7, 4, 13, 8, 7, 12}}, {kFill, {3, 4, 5, 4, 5, 12, 3, 12}}}},
    {kToStart, {{kFill, {13, 3, 13, 13, 5, 8}}, {kFill, {3, 3, 5, 3, 5, 13, 3, 13}}}},
    {kLoop, {{kLine, {2, 8, 2, 4, 11, 4}}, {kFill, {11, 1, 15, 4, 11, 7}},
             {kLine, {14, 8, 14, 12, 5, 12}}, {kFill, {5, 9, 5, 15, 1, 12}}}},
    {kMark, {{kLine, {4, 2, 4, 15}}, {kFill, {4, 2, 14, 5.5, 4, 9}}}},
    {kPlus, {{kLine, {8, 3, 8, 13}}, {kLine, {3, 8, 13, 8}}}},
    {kClose, {{kLine, {4, 4, 12, 12}}, {kLine, {12, 4, 4, 12}}}},
    {kReset, {{kArc, {8, 8.5, 4.5, -130, 150}}, {kFill, {3, 2.5, 7.5, 7, 2.5, 7.5}}}},
    {kFolded, {{kLine, {6, 4, 10, 8, 6, 12}}}},
    {kUnfolded, {{kLine, {4, 6, 8, 10, 12, 6}}}},
    {kSearch, {{kArc, {7, 7, 4, 0, 360}}, {kLine, {10, 10, 14, 14}}}},
    {kFolder, {{kRing, {2, 3, 6, 3, 8, 5, 14, 5, 14, 13, 2, 13}}}},
    {kFile, {{kRing, {4, 2, 9, 2, 13, 6, 13, 14, 4, 14}}, {kLine, {9, 2, 9, 6, 13, 6}}}},
    {kSelect, {{kRing, {4, 2, 13, 9, 8, 9.5, 5, 14}}}},
    {kMove, {{kLine, {8, 3, 8, 13}}, {kLine, {3, 8, 13, 8}}, {kFill, {8, 0, 11, 4, 5, 4}},
             {kFill, {8, 16, 5, 12, 11, 12}}, {kFill, {0, 8, 4, 5, 4, 11}},
             {kFill, {16, 8, 12, 11, 12, 5}}}},
    {kTurn, {{kArc, {8, 8, 5.5, 25, 315}}, {kFill, {14.5, 1.5, 14.5, 7, 9, 6.5}}}},
    {kSize, {{kRing, {2, 9, 7, 9, 7, 14, 2, 14}}, {kLine, {8, 8, 14, 2}},
             {kLine, {9, 2, 14, 2, 14, 7}}}},
    {kSnap, {{kLine, {5, 2, 5, 14}}, {kLine, {11, 2, 11, 14}}, {kLine, {2, 5, 14, 5}},
             {kLine, {2, 11, 14, 11}}}},
    {kStir, {{kArc, {8, 8, 6, 180, 360}}, {kArc, {9.5, 8, 4.5, 0, 180}}, {kArc, {8, 8, 3, 180, 360}},
             {kArc, {9.5, 8, 1.5, 0, 180}}}},
    {kThrow, {{kLine, {3, 15, 11, 2}}, {kFill, {9, 3, 15.5, 4, 14.5, 8, 11.5, 10, 8, 5}}}},
    {kSwing, {{kLine, {2, 14, 10, 6}}, {kLine, {2, 10, 6, 14}}, {kArc, {3, 13, 11.5, -90, 0}}}},
    {kEffect, {{kRing, {8, 1, 9.8, 6.2, 15, 8, 9.8, 9.8, 8, 15, 6.2, 9.8, 1, 8, 6.2, 6.2}}}},
    {kCamera, {{kRing, {1, 4, 11, 4, 11, 12, 1, 12}}, {kFill, {11, 8, 15.5, 4.5, 15.5, 11.5}}}},
    {kSlice, {{kRing, {8, 2, 15, 6, 8, 10, 1, 6}}, {kLine, {1, 10, 8, 14, 15, 10}}}},
    {kEye, {{kArc, {8, 12, 8, 210, 330}}, {kArc, {8, 4, 8, 30, 150}}, {kDisc, {8, 8, 2}}}},
    {kWind, {{kLine, {1, 6, 9, 6}}, {kArc, {9, 4, 2, -180, 90}}, {kLine, {1, 9, 12, 9}},
             {kArc, {12, 11.5, 2.5, -90, 150}}, {kLine, {1, 12, 6, 12}}}},
    {kVolume, {{kRing, {2, 2, 14, 2, 14, 14, 2, 14}}, {kLine, {8, 2, 8, 14}}, {kLine, {2, 8, 14, 8}}}},
    {kActor, {{kDisc, {8, 3, 2}}, {kLine, {3, 7, 13, 7}}, {kLine, {8, 6, 8, 10, 5, 15}},
              {kLine, {8, 10, 11, 15}}}},
    {kMotor, {{kArc, {8, 8, 6.5, 0, 360}}, {kFill, {8, 8, 6, 3.5, 10, 3.5}},
              {kFill, {8, 8, 13, 8.5, 11, 12}}, {kFill, {8, 8, 5, 12, 3, 8.5}}}},
    {kProbe, {{kArc, {8, 6, 4, 0, 360}}, {kDisc, {8, 6, 1.5}}, {kLine, {8, 10, 8, 15}}}},
    {kModel, {{kRing, {8, 1.5, 14, 4.5, 14, 11.5, 8, 14.5, 2, 11.5, 2, 4.5}},
              {kLine, {2, 4.5, 8, 7.5, 14, 4.5}}, {kLine, {8, 7.5, 8, 14.5}}}},
    {kInstance, {{kRing, {8, 2, 13, 11, 3, 11}}, {kLine, {8, 11, 8, 15}}}},
    {kClock, {{kArc, {8, 8, 6, 0, 360}}, {kLine, {8, 4, 8, 8, 11, 10}}}},
    {kSliders, {{kLine, {2, 5, 14, 5}}, {kDisc, {10, 5, 2.2}}, {kLine, {2, 11, 14, 11}},
                {kDisc, {6, 11, 2.2}}}},
    {kTerrain, {{kRing, {1, 13, 6, 4, 9, 9, 11, 7, 15, 13}}}},
    {kObstacle, {{kRing, {2, 3, 14, 3, 14, 13, 2, 13}}, {kLine, {2, 8, 14, 8}}, {kLine, {6, 3, 6, 8}},
                 {kLine, {10, 8, 10, 13}}}},
    {kZone, {{kArc, {8, 8, 6.5, 20, 160}}, {kArc, {8, 8, 6.5, 200, 340}}, {kLine, {4, 8, 11, 8}},
             {kFill, {13, 8, 9, 11, 9, 5}}}},
    {kCloth, {{kLine, {3, 1, 3, 15}}, {kLine, {3, 3, 6.5, 2, 10.5, 4, 14, 3, 14, 9, 10.5, 10, 6.5, 8, 3, 9}}}},
    {kPin, {{kDisc, {10.5, 5.5, 3.5}}, {kLine, {9, 7, 2.5, 13.5}}}},
    {kEmitter, {{kDisc, {3.5, 12.5, 2}}, {kDisc, {8.5, 9.5, 1.4}}, {kDisc, {6, 5, 1.2}}, {kDisc, {13, 10.5, 1.1}},
                {kDisc, {12, 4, 1.5}}}},
    {kGrass, {{kLine, {8, 14, 8, 7, 10, 2}}, {kLine, {5.5, 14, 4.5, 9, 2, 5.5}}, {kLine, {10.5, 14, 11.5, 10, 14.5, 7}}}},
    {kTrample, {{kLine, {1, 14, 15, 14}}, {kLine, {5, 14, 3.5, 10.5, 1, 9}}, {kLine, {11, 14, 12.5, 10.5, 15, 9}},
                {kDisc, {8, 6.5, 3}}}},
    {kCrumble, {{kFill, {2, 14, 2, 4, 12, 14}}, {kDisc, {7, 4.5, 1.2}}, {kDisc, {10.5, 8.5, 1.2}}, {kDisc, {11, 3, 1}},
                {kDisc, {14, 6, 0.9}}}},
    {kEntity, {{kRing, {8, 2.5, 13.5, 8, 8, 13.5, 2.5, 8}}}},
  };
  // clang-format on
  return strokes;
}

}  // namespace

void DrawIcon(ImDrawList& list, Icon icon, ImVec2 center, ImU32 color) {
  if (icon == Icon::kNone) return;
  constexpr float kRadians = std::numbers::pi_v<float> / 180;
  const float unit = Px(16) / 16;
  const ImVec2 corner(std::round(center.x - 8 * unit), std::round(center.y - 8 * unit));
  for (const auto& [nib, numbers] : IconStrokes().at(icon)) {
    const ImVec2 first = corner + ImVec2(numbers[0], numbers[1]) * unit;
    if (nib == Nib::kDisc) {
      list.AddCircleFilled(first, numbers[2] * unit, color, 12);
    } else if (nib == Nib::kArc) {
      list.PathArcTo(first, numbers[2] * unit, numbers[3] * kRadians, numbers[4] * kRadians, 20);
    } else {
      for (size_t i = 0; i < numbers.size(); i += 2) {
        list.PathLineTo(corner + ImVec2(numbers[i], numbers[i + 1]) * unit);
      }
    }
    if (nib == Nib::kFill) list.PathFillConvex(color);
    list.PathStroke(color, nib == Nib::kRing ? ImDrawFlags_Closed : 0, 1.4F * unit);
  }
}

}  // namespace squall::ui
