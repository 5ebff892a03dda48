#include "client/render/governor.h"

#include <algorithm>
#include <array>

namespace squall::render {
namespace {

// Best first. Each costs roughly two thirds of the one before.
constexpr std::array<Quality, 7> kQualitySteps = {{
    {.resolution = 1.5F, .shadow_texels = 4096, .soft_shadows = true},
    {.resolution = 1, .shadow_texels = 3072, .soft_shadows = true},
    kFullQuality,
    {.resolution = 0.8F, .shadow_texels = 896},
    {.resolution = 0.65F, .shadow_texels = 640, .antialias = false},
    {.resolution = 0.5F, .shadow_texels = 512, .antialias = false},
    {.resolution = 0.35F, .shadow_texels = 0, .antialias = false},
}};
constexpr size_t kBestSoftwareStep = 2;

// The median of a round ignores frames that compile a shader or upload a model.
constexpr size_t kFramesInRound = 7;
constexpr double kEasyShareOfBudget = 0.6;
constexpr int kMostRoundsToRise = 64;

}  // namespace

QualityGovernor::QualityGovernor(bool software)
    : budget_milliseconds_(software ? 80 : 25),
      best_step_(software ? kBestSoftwareStep : 0),
      step_(best_step_) {}

const Quality& QualityGovernor::quality() const { return kQualitySteps[step_]; }

void QualityGovernor::Report(const Quality& drawn_at, double milliseconds) {
  if (drawn_at != quality()) return;
  recent_.push_back(milliseconds);
  if (recent_.size() < kFramesInRound) return;
  std::ranges::sort(recent_);
  Judge(recent_[kFramesInRound / 2]);
  recent_.clear();
}

void QualityGovernor::Judge(double typical_milliseconds) {
  const bool easy = typical_milliseconds < kEasyShareOfBudget * budget_milliseconds_;
  easy_rounds_ = easy ? easy_rounds_ + 1 : 0;
  if (typical_milliseconds > budget_milliseconds_ && step_ + 1 < kQualitySteps.size()) {
    ++step_;
    if (rose_last_) easy_rounds_to_rise_ = std::min(2 * easy_rounds_to_rise_, kMostRoundsToRise);
    rose_last_ = false;
  } else if (easy_rounds_ >= easy_rounds_to_rise_ && step_ > best_step_) {
    --step_;
    easy_rounds_ = 0;
    rose_last_ = true;
  }
}

}  // namespace squall::render
