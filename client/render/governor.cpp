#include "client/render/governor.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace squall::render {
namespace {

// Best first. Each costs roughly two thirds of the one before.
constexpr std::array<Quality, 7> kGpuSteps = {{
    {.resolution = 1.5F, .shadow_texels = 4096, .soft_shadows = true},
    {.resolution = 1, .shadow_texels = 3072, .soft_shadows = true},
    {.resolution = 1, .shadow_texels = 2048},
    {.resolution = 0.8F, .shadow_texels = 1280, .most_triangles = 20'000'000},
    {.resolution = 0.65F, .shadow_texels = 1024, .most_triangles = 8'000'000},
    {.resolution = 0.5F, .shadow_texels = 1024, .most_triangles = 3'000'000},
    {.resolution = 0.5F, .shadow_texels = 0, .most_triangles = 1'000'000},
}};

constexpr Quality SoftwareStep(float resolution, uint32_t shadow_texels, uint64_t most_triangles) {
  return {.resolution = resolution,
          .shadow_texels = shadow_texels,
          .antialias = resolution > 0.75F,
          .depth_prepass = false,
          .most_triangles = most_triangles,
          .grass_metres = 1 + 10 * resolution,
          .most_blades = 1 << 17};
}
constexpr std::array kSoftwareSteps = {
    SoftwareStep(1, kFullQuality.shadow_texels, 500'000),
    SoftwareStep(0.8F, 768, 400'000),
    SoftwareStep(0.65F, 640, 300'000),
    SoftwareStep(0.5F, 512, 200'000),
    SoftwareStep(0.5F, 0, 150'000),
};

// The median of a round ignores a frame that compiles a shader or uploads a model. Slow frames
// make for a short round.
constexpr size_t kMostFramesInRound = 7;
constexpr size_t kFewestFramesInRound = 3;
constexpr double kRoundMilliseconds = 600;

constexpr double kEasyShareOfBudget = 0.6;
constexpr int kMostRoundsToRise = 64;

}  // namespace

QualityGovernor::QualityGovernor(bool software)
    : budget_milliseconds_(software ? 90 : 25),
      steps_(software ? std::span<const Quality>(kSoftwareSteps) : kGpuSteps) {}

void QualityGovernor::Report(const Quality& drawn_at, double milliseconds) {
  if (drawn_at != quality()) return;
  recent_.insert(std::ranges::upper_bound(recent_, milliseconds), milliseconds);
  const double typical = recent_[recent_.size() / 2];
  const bool long_enough = typical * static_cast<double>(recent_.size()) > kRoundMilliseconds;
  if (recent_.size() < (long_enough ? kFewestFramesInRound : kMostFramesInRound)) return;
  Judge(typical);
  recent_.clear();
}

void QualityGovernor::Judge(double typical_milliseconds) {
  const double load = typical_milliseconds / budget_milliseconds_;
  easy_rounds_ = load < kEasyShareOfBudget ? easy_rounds_ + 1 : 0;
  if (load > 1) {
    const auto halvings = static_cast<size_t>(std::log2(load));
    step_ = std::min(step_ + 1 + halvings, steps_.size() - 1);
    if (rose_last_) easy_rounds_to_rise_ = std::min(2 * easy_rounds_to_rise_, kMostRoundsToRise);
    rose_last_ = false;
  } else if (easy_rounds_ >= easy_rounds_to_rise_ && step_ > 0) {
    --step_;
    easy_rounds_ = 0;
    rose_last_ = true;
  }
}

}  // namespace squall::render
