#pragma once

#include <optional>

#include "client/render/view_options.h"
#include "client/viewer/settings.h"
#include "squall/v1/frame.pb.h"

namespace squall::ui {

enum class SlicePlace { kWorld, kFlat, kBoth };
enum class SampleGrid { kOff, kArrows, kNumbers };
enum class Comparison { kSideBySide, kWipe };

// What the colours of each render::BendView mean.
inline constexpr std::array<std::string_view, render::kBendViewNames.size()> kBendViewKeys = {
    "As the models are",
    "Mask: black is held, and white is freest",
    "Pivots: X, Y and Z of the way to the pivot, as red, green and blue",
    "Pieces: a hue for each; grey is trunk or skin",
    "Skeleton: the trunk is grey, branches are warm, and twigs are cool",
    "Sway: the hotter, the further the wind has moved it",
    "Flow: the hue goes round once between flow flips",
    "Motion: movement across the screen, as red and green"};

inline constexpr std::array<std::string_view, render::kClothViewNames.size()> kClothViewKeys = {
    "No lines",
    "Springs: stretch is white, shear blue, and bend an orange tick",
    "Sets: a hue for each set of springs that are solved together",
    "Anchors: a line to the nearest pin, and a blue one to a second",
    "Limits: spheres that nodes stay in, and green normals of planes that they stay in front of",
    "Colliders: the shapes that cloth stays out of"};

inline constexpr uint32_t kMostViewedParticles = 1 << 17;
inline constexpr int kMostStackedSlices = 16;
inline constexpr int kMostSamplesAlong = 21;

// What the view draws besides the scene. It is the window's own, and no part of any session.
struct ViewSettings {
  render::ViewOptions drawn;

  bool slices = true;
  int slice_axis = 1;
  // In metres along that axis. Unset, the slice goes through a motor.
  std::optional<double> slice_position;
  // More than one are spread evenly through the volume.
  int slice_count = 1;
  SlicePlace slice_place = SlicePlace::kWorld;

  bool probe_speeds = true;
  bool trample_field = false;
  int trample_axis = 0;
  bool cell_vectors = false;
  bool streamlines = false;
  SampleGrid sample_grid = SampleGrid::kOff;
  int sample_count = 9;
  double sample_spacing = 2;  // m

  Comparison comparison = Comparison::kSideBySide;
  float wipe = 0.5F;

  static ViewSettings Recall(const Settings& settings);
  void Remember(Settings& settings) const;

  // Where a single slice is, in metres.
  double SlicePosition(const v1::Frame& frame) const;
  // With the slices that are to be shown.
  v1::Subscription SubscriptionFor(const v1::Frame& frame) const;
};

}  // namespace squall::ui
