#include "client/viewer/view/wind_overlays.h"

#include <fmt/core.h>

#include <algorithm>
#include <glm/geometric.hpp>
#include <random>

#include "client/viewer/ui/widgets.h"
#include "common/scene/schema.h"

namespace squall::ui {
namespace {

constexpr int kMostProbeTags = 64;
constexpr int kMostCellVectors = 20'000;
constexpr int kStreamlineSteps = 36;

constexpr int kSpecksInAHandful = 80;
constexpr size_t kMostSpecks = 800;
constexpr size_t kTrailPlaces = 10;
constexpr double kSpeckSeconds = 8;
constexpr double kSpeckStepSeconds = 1.0 / 30;

// From blue for still air, through white, to orange at `range`.
ImU32 SpeedTint(float speed, float range) {
  const float share = std::min(speed / range, 1.0F) * 2;
  const glm::vec3 tint = share < 1 ? glm::mix(glm::vec3(0.3, 0.65, 1), glm::vec3(1), share)
                                   : glm::mix(glm::vec3(1), glm::vec3(1, 0.5, 0.1), share - 1);
  return ImGui::ColorConvertFloat4ToU32({tint.r, tint.g, tint.b, 0.95F});
}

// Grows with the speed, and never beyond `longest`.
glm::dvec3 ArrowFor(const glm::vec3& wind, float range, double longest) {
  return glm::dvec3(wind) * (longest / (glm::length(wind) + range / 2));
}

// It keeps to multiples of the spacing, so it does not swim as the camera moves.
std::vector<glm::dvec3> SamplePoints(const ViewSettings& view, const Lens& lens) {
  glm::dvec3 middle = glm::round(lens.camera.target / view.sample_spacing) * view.sample_spacing;
  middle.y = lens.camera.target.y;
  std::vector<glm::dvec3> points;
  const int first = -view.sample_count / 2;
  for (int z = first; z < first + view.sample_count; ++z) {
    for (int x = first; x < first + view.sample_count; ++x) {
      points.push_back(middle + glm::dvec3(x, 0, z) * view.sample_spacing);
    }
  }
  return points;
}

}  // namespace

void DrawProbeSpeeds(const v1::Frame& frame, const Lens& lens) {
  int drawn = 0;
  for (const v1::ProbeState& probe : frame.probes()) {
    const std::optional<ImVec2> at = lens.ToScreen(ToVector(probe.position()));
    if (!at || !lens.area.Contains(*at)) continue;
    if (++drawn > kMostProbeTags) return;
    DrawTag(*at - ImVec2(0, Px(12)),
            fmt::format("{}  {:.1f} m/s", probe.name(), glm::length(ToVector(probe.wind()))),
            color::kText, {0.5F, 1});
  }
}

void DrawCellVectors(const render::FrameWind& wind, const ViewSettings& view, const Lens& lens) {
  const render::CellGrid& grid = wind.grid();
  const float range = view.drawn.slice_range;
  int drawn = 0;
  for (int i = 0; i < std::ssize(wind.cells()) && drawn < kMostCellVectors; ++i) {
    const glm::vec3 velocity(wind.cells()[i]);
    const float speed = glm::length(velocity);
    if (speed < range * 0.03F) continue;
    const glm::dvec3 center = grid.CenterOf(
        {i % grid.cells.x, i / grid.cells.x % grid.cells.y, i / grid.cells.x / grid.cells.y});
    lens.DrawArrow(center, center + ArrowFor(velocity, range, 1.3 * grid.cell_size),
                   SpeedTint(speed, range), Px(1));
    ++drawn;
  }
}

void DrawSampleGrid(const render::FrameWind& wind, const ViewSettings& view, const Lens& lens) {
  const float range = view.drawn.slice_range * 3;
  std::vector<Rect> tags;
  for (const glm::dvec3& point : SamplePoints(view, lens)) {
    const std::optional<ImVec2> at = lens.ToScreen(point);
    if (!at) continue;
    const glm::vec3 velocity = wind.At(point);
    const ImU32 tint = SpeedTint(glm::length(velocity), range);
    ImGui::GetWindowDrawList()->AddCircleFilled(*at, Px(2), tint, 8);
    if (view.sample_grid == SampleGrid::kArrows) {
      lens.DrawArrow(point, point + ArrowFor(velocity, range, 1.4 * view.sample_spacing), tint,
                     Px(3) / 2);
    } else if (std::ranges::none_of(tags, [&](const Rect& tag) { return tag.Contains(*at); })) {
      // Where the grid is seen edge on, a number that would cover another is left out.
      const Rect tag = DrawTag(*at, fmt::format("{:.1f}", glm::length(velocity)), tint);
      tags.push_back({tag.min - tag.size() * 0.5F, tag.max + tag.size() * 0.5F});
    }
  }
}

void DrawStreamlines(const render::FrameWind& wind, const ViewSettings& view, const Lens& lens) {
  const double step = view.sample_spacing / 6;
  for (glm::dvec3 point : SamplePoints(view, lens)) {
    for (int i = 0; i < kStreamlineSteps; ++i) {
      const glm::dvec3 here = wind.At(point);
      const double speed = glm::length(here);
      if (speed < 0.05) break;
      // The midpoint rule, which keeps a vortex's lines from spiralling outward.
      const glm::dvec3 ahead = wind.At(point + here * (step / 2 / speed));
      const glm::dvec3 next = point + ahead * (step / std::max(glm::length(ahead), 0.05));
      const float opacity = 0.25F + 0.7F * i / kStreamlineSteps;
      lens.DrawLine(point, next, Faded(SpeedTint(speed, view.drawn.slice_range * 3), opacity),
                    Px(1));
      point = next;
    }
  }
}

void TestParticles::ReleaseAround(const glm::dvec3& center, double radius, double time) {
  if (empty()) time_ = time;
  std::minstd_rand random(trails_.size() + 1);
  std::normal_distribution<double> spread(0, radius / 2);
  for (int i = 0; i < kSpecksInAHandful && trails_.size() < kMostSpecks; ++i) {
    trails_.push_back(
        {{center + glm::dvec3{spread(random), spread(random), spread(random)}}, time});
  }
}

void TestParticles::AdvanceTo(double time, const render::FrameWind& wind) {
  std::erase_if(trails_, [&](const Trail& trail) {
    return time < time_ || time > trail.released + kSpeckSeconds;
  });
  for (; !empty() && time_ + kSpeckStepSeconds <= time + 1e-9; time_ += kSpeckStepSeconds) {
    for (Trail& trail : trails_) {
      const glm::dvec3 place = trail.places.back();
      trail.places.push_back(place + glm::dvec3(wind.At(place)) * kSpeckStepSeconds);
      if (trail.places.size() > kTrailPlaces) trail.places.pop_front();
    }
  }
}

void TestParticles::Draw(const Lens& lens) const {
  for (const Trail& trail : trails_) {
    const float life = std::clamp(trail.released + kSpeckSeconds - time_, 0.0, 1.0);
    const ImU32 tint = Faded(IM_COL32(255, 244, 170, 255), life);
    for (size_t i = 1; i < trail.places.size(); ++i) {
      lens.DrawLine(trail.places[i - 1], trail.places[i], Faded(tint, 0.6F * i / kTrailPlaces),
                    Px(1));
    }
    if (const std::optional<ImVec2> at = lens.ToScreen(trail.places.back())) {
      ImGui::GetWindowDrawList()->AddCircleFilled(*at, Px(2), tint, 6);
    }
  }
}

}  // namespace squall::ui
