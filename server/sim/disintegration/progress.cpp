#include "server/sim/disintegration/progress.h"

#include <algorithm>
#include <cmath>

#include "common/scene/schema.h"
#include "server/sim/motion.h"

namespace squall {
namespace {

constexpr double kSecondsBetweenMoments = 0.25;
// Longer than any of a viewer's particles lives.
constexpr double kSecondsRemembered = 16;
constexpr int kMostMoments = 96;
// Sums of ticks fall this short of the times that they stand for.
constexpr double kRounding = 1e-9;

bool IsShare(double number) { return number >= 0 && number <= 1; }

bool IsSound(const v1::DisintegrationMoment& moment) {
  const auto is_finite = [](double number) { return std::isfinite(number); };
  return is_finite(moment.time() + moment.clip_time()) && IsShare(moment.reference()) &&
         RestoreVector(moment.placement().position(), std::numeric_limits<double>::max()).ok() &&
         moment.placement().basis_size() <= 9;
}

}  // namespace

void Progress::Configure(const v1::Disintegration& resolved, const Clock& clock) {
  if (resolved.take() != settings_.take() || resolved.mode() != settings_.mode() ||
      resolved.preset() != settings_.preset() || resolved.actor() != settings_.actor() ||
      resolved.instance() != settings_.instance())
    state_.Clear();
  settings_ = resolved;
  keys_.assign(resolved.keys().begin(), resolved.keys().end());
  std::ranges::stable_sort(keys_, {}, &v1::ReferenceKey::at);
  time_ = clock.time();
  reference_ = ReferenceAt(time_);
}

double Progress::KeyedAt(double time) const {
  if (const double period = keys_.back().at(); settings_.loop() && period > 0)
    time -= std::floor(time / period) * period;
  const auto next = std::ranges::upper_bound(keys_, time, {}, &v1::ReferenceKey::at);
  if (next == keys_.begin()) return next->reference();
  const v1::ReferenceKey& last = next[-1];
  if (next == keys_.end() || last.ease() == v1::Key::STEP) return last.reference();
  double share = (time - last.at()) / (next->at() - last.at());
  if (last.ease() == v1::Key::SMOOTH) share *= share * (3 - 2 * share);
  return last.reference() + (next->reference() - last.reference()) * share;
}

float Progress::ReferenceAt(double time) const {
  if (settings_.has_reference()) return static_cast<float>(settings_.reference());
  if (!keys_.empty()) return static_cast<float>(std::clamp(KeyedAt(time), 0.0, 1.0));
  const bool gathers = settings_.mode() == v1::Disintegration::REVERSE;
  return static_cast<float>(gathers ? 1 - state_.progress() : state_.progress());
}

void Progress::Run(const Clock& clock, float outer, double wind_speed) {
  if (!settings_.playing() || clock.time() - clock.dt() / 2 < settings_.start()) return;
  if (state_.progress() == 1) {
    if (!settings_.loop()) return;
    state_.set_rested(state_.rested() + clock.dt());
    if (state_.rested() < settings_.rest() - kRounding) return;
    state_.clear_progress();
    state_.clear_rested();
    state_.clear_triggered();
    return;
  }
  const bool is_uncovered = settings_.mode() == v1::Disintegration::REVERSE ||
                            outer >= static_cast<float>(settings_.after());
  if (is_uncovered && wind_speed >= settings_.trigger()) state_.set_triggered(true);
  if (!state_.triggered()) return;
  const double progress = state_.progress() + clock.dt() / settings_.duration();
  state_.set_progress(progress < 1 - kRounding ? progress : 1);
}

// It keeps the ends of each stretch of movement, and a few moments between them.
void Progress::Remember(const Clock& clock, float before, v1::DisintegrationMoment pose) {
  auto& moments = *state_.mutable_moments();
  const auto add = [&](double time, float reference) {
    if (!moments.empty() && moments.rbegin()->time() >= time) return;
    pose.set_time(time);
    pose.set_reference(reference);
    *moments.Add() = pose;
  };
  const bool moves = reference_ != before;
  if (moves != state_.moving()) add(clock.previous_time(), before);
  if (moves && (!state_.moving() || moments.empty() ||
                clock.time() - moments.rbegin()->time() >= kSecondsBetweenMoments - kRounding))
    add(clock.time(), reference_);
  state_.set_moving(moves);
  while (moments.size() > kMostMoments ||
         (!moments.empty() && moments[0].time() < clock.time() - kSecondsRemembered))
    moments.erase(moments.begin());
}

void Progress::Step(const Clock& clock, float outer, double wind_speed,
                    v1::DisintegrationMoment pose) {
  const float before = stepped_reference();
  if (!settings_.has_reference() && keys_.empty()) Run(clock, outer, wind_speed);
  time_ = clock.time();
  reference_ = ReferenceAt(time_);
  state_.set_stepped(true);
  state_.set_stepped_reference(reference_);
  if (settings_.mode() == v1::Disintegration::SCREEN) Remember(clock, before, std::move(pose));
}

void Progress::AddTo(StateHash& hash) const {
  for (const double number :
       {double{reference_}, double{stepped_reference()}, state_.progress(), state_.rested()})
    hash.Add(number);
  hash.AddWord(state_.released());
  for (const bool flag : {state_.triggered(), state_.stepped(), state_.moving()})
    hash.AddWord(flag);
  for (const v1::DisintegrationMoment& moment : state_.moments()) {
    hash.Add(glm::dvec3(moment.time(), moment.reference(), moment.clip_time()));
    hash.Add(ToVector(moment.placement().position()));
    for (const float number : moment.placement().basis()) hash.Add(number);
  }
}

absl::Status Progress::Restore(const v1::DisintegrationsState::Run& saved) {
  if (!IsShare(saved.progress()) || !IsShare(saved.stepped_reference()) ||
      !(saved.rested() >= 0 && std::isfinite(saved.rested())) ||
      saved.moments_size() > kMostMoments || !std::ranges::all_of(saved.moments(), IsSound))
    return Damaged("a saved disintegration is out of range");
  state_ = saved;
  reference_ = ReferenceAt(time_);
  return absl::OkStatus();
}

}  // namespace squall
