#pragma once

#include <imgui.h>

namespace squall::ui {

// clang-format off
enum class Icon {
  kNone,
  kPlay, kPause, kStepBack, kStepForward, kToStart, kLoop, kMark,
  kPlus, kClose, kReset, kFolded, kUnfolded, kSearch, kFolder, kFile,
  kSelect, kMove, kTurn, kSize, kSnap, kStir, kThrow, kSwing, kEffect,
  kCamera, kSlice, kEye,
  kWind, kVolume, kActor, kMotor, kProbe, kModel, kInstance, kClock, kSliders, kEntity,
  kTerrain, kObstacle, kZone, kCloth, kPin, kEmitter, kGrass, kTrample, kCrumble,
};
// clang-format on

// Line drawings 16 pixels across, so they are sharp at any scale.
void DrawIcon(ImDrawList& list, Icon icon, ImVec2 center, ImU32 color);

}  // namespace squall::ui
