#include "server/sim/wind/changing_weather.h"

#include "common/scene/schema.h"
#include "server/sim/motion.h"

namespace squall {

void ChangingWeather::Aim(const Ambient& target, double ease_seconds) {
  ease_seconds_ = ease_seconds;
  target_ = {target.velocity, target.gust_amount};
  target_size_ = target.gust_size;
  now_.ambient.gust_seed = target.gust_seed;
  if (std::exchange(is_aimed_, true) && ease_seconds > 0) return;
  values_ = coming_ = target_;
  now_.ambient.gust_size = target_size_;
  fade_left_ = 0;
  Show();
}

bool ChangingWeather::has_arrived() const {
  return values_ == target_ && coming_ == target_ && fade_left_ == 0 &&
         now_.ambient.gust_size == target_size_;
}

void ChangingWeather::Show() {
  now_.ambient.velocity = values_;
  now_.ambient.gust_amount = static_cast<float>(values_.w);
  now_.old_gust_share = static_cast<float>(SmoothRise(fade_left_));
}

void ChangingWeather::Step(double seconds) {
  // At this many time constants, two lags have covered 98% of a change.
  constexpr double kLagsInEase = 6, kClose = 1e-5;
  if (!has_arrived()) {
    const double share = 1 - ExactExp(-kLagsInEase * seconds / ease_seconds_);
    coming_ += (target_ - coming_) * share;
    values_ += (coming_ - values_) * share;
    if (glm::all(glm::lessThan(glm::abs(values_ - target_) + glm::abs(coming_ - target_),
                               Values(kClose)))) {
      values_ = coming_ = target_;
    }
    // Scaling the pattern would sweep it past distant places, so one pattern fades into another.
    if (fade_left_ == 0 && now_.ambient.gust_size != target_size_) {
      now_.old_gust_size = std::exchange(now_.ambient.gust_size, target_size_);
      now_.old_gust_offset = now_.ambient.gust_offset;
      fade_left_ = 1;
    }
    fade_left_ = std::max(fade_left_ - seconds / ease_seconds_, 0.0);
    Show();
  }
  AdvanceGusts(now_.ambient, seconds);
  if (fade_left_ == 0) return;
  Ambient old{
      .velocity = values_, .gust_size = now_.old_gust_size, .gust_offset = now_.old_gust_offset};
  AdvanceGusts(old, seconds);
  now_.old_gust_offset = old.gust_offset;
}

void ChangingWeather::AddTo(StateHash& hash) const {
  hash.Add(now_.ambient.velocity);
  hash.Add(now_.ambient.gust_amount);
  hash.Add(now_.ambient.gust_size);
  hash.Add(now_.ambient.gust_offset);
  hash.AddWord(now_.ambient.gust_seed);
  if (has_arrived()) return;
  hash.Add(glm::dvec3(coming_));
  hash.Add(coming_.w);
  hash.Add(fade_left_);
  if (fade_left_ > 0) hash.Add(now_.old_gust_offset);
}

void ChangingWeather::Save(v1::SavedWeather& saved) const {
  SetVector(saved.mutable_velocity(), values_);
  SetVector(saved.mutable_coming_velocity(), coming_);
  saved.set_gust_amount(values_.w);
  saved.set_coming_gust_amount(coming_.w);
  saved.set_gust_size(now_.ambient.gust_size);
  SetVector(saved.mutable_gust_offset(), now_.ambient.gust_offset);
  saved.set_old_gust_size(now_.old_gust_size);
  SetVector(saved.mutable_old_gust_offset(), now_.old_gust_offset);
  saved.set_fade_left(fade_left_);
}

absl::Status ChangingWeather::RestoreGustOffset(const v1::Vec3& saved) {
  ASSIGN_OR_RETURN(now_.ambient.gust_offset, RestoreVector(saved, kGustPeriod));
  return absl::OkStatus();
}

absl::Status ChangingWeather::Restore(const v1::SavedWeather& saved) {
  constexpr double kFastest = 129;
  const auto is_share = [](double value) { return value >= 0 && value <= 1; };
  const auto is_size = [](double value) { return value >= 0.1 && value <= 1e6; };
  if (!is_share(saved.gust_amount()) || !is_share(saved.coming_gust_amount()) ||
      !is_share(saved.fade_left()) || !is_size(saved.gust_size()) ||
      !is_size(saved.old_gust_size())) {
    return Damaged("the saved weather is out of range");
  }
  ASSIGN_OR_RETURN(const glm::dvec3 velocity, RestoreVector(saved.velocity(), kFastest));
  ASSIGN_OR_RETURN(const glm::dvec3 coming, RestoreVector(saved.coming_velocity(), kFastest));
  ASSIGN_OR_RETURN(now_.old_gust_offset, RestoreVector(saved.old_gust_offset(), kGustPeriod));
  values_ = {velocity, saved.gust_amount()};
  coming_ = {coming, saved.coming_gust_amount()};
  now_.ambient.gust_size = saved.gust_size();
  now_.old_gust_size = saved.old_gust_size();
  fade_left_ = saved.fade_left();
  Show();
  return RestoreGustOffset(saved.gust_offset());
}

}  // namespace squall
