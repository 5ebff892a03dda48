#include "server/service/feed.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/frame/scene_patch.h"
#include "server/sim/wind/wind_views.h"

namespace squall {
namespace {

SteadyClock::time_point MuchLater() { return SteadyClock::now() + std::chrono::hours(1); }

std::string WithoutTicks(v1::StageStatus status) {
  status.clear_tick();
  status.clear_end_tick();
  return status.SerializeAsString();
}

}  // namespace

uint64_t FrameSlot(const v1::StageStatus& status, uint64_t tick, double frames_per_second) {
  if (frames_per_second == 0 || status.paused()) return tick;
  return tick / std::max(std::lround(status.tick_rate() * status.speed() / frames_per_second), 1L);
}

Feed::Feed(std::function<void()> wake_stage) : wake_stage_(std::move(wake_stage)) {
  thread_.Start([this] { return OfferToAll(); });
}

uint64_t Feed::RevisionFor(uint64_t era, uint64_t version) {
  if (era != era_ || version != version_) ++revision_;
  era_ = era;
  version_ = version;
  return revision_;
}

std::vector<std::shared_ptr<Watcher>> Feed::Watchers() {
  const std::lock_guard lock(mutex_);
  return watchers_;
}

void Feed::GatherWishes() {
  wishes_ = {};
  for (const auto& watcher : Watchers()) {
    const auto [subscription, frames_per_second] = watcher->wish();
    if (subscription.probes()) wishes_.receivers.set_probes(true);
    if (subscription.instances()) wishes_.receivers.set_instances(true);
    if (subscription.cloths()) wishes_.receivers.set_cloths(true);
    if (subscription.cloth_limits()) wishes_.receivers.set_cloth_limits(true);
    if (subscription.disintegrations()) wishes_.receivers.set_disintegrations(true);
    if (subscription.emitters()) wishes_.receivers.set_emitters(true);
    wishes_.receivers.set_particles(
        std::max(wishes_.receivers.particles(), subscription.particles()));
    if (subscription.trample()) wishes_.receivers.set_trample(true);
    if (subscription.previous_trample()) wishes_.receivers.set_previous_trample(true);
    v1::Subscription wind_part = WindPartOf(subscription);
    wishes_.wind_parts[wind_part.SerializeAsString()].Swap(&wind_part);
    wishes_.frame_rates.insert(frames_per_second);
  }
}

bool Feed::IsNews(const StageView& view, const Published& last) const {
  const v1::StageStatus& status = view.status;
  if (WithoutTicks(status) != WithoutTicks(last.status)) return true;
  if (status.tick() == last.status.tick()) return view.revision != last.revision;
  return std::ranges::any_of(wishes_.frame_rates, [&](double rate) {
    return FrameSlot(status, status.tick(), rate) != FrameSlot(status, last.status.tick(), rate);
  });
}

SceneNews Feed::SceneNewsOf(const StageView& view) const {
  const SceneState& scene = view.world.scene();
  if (published_ && published_->era == era_) {
    if (const auto touched = scene.TouchedSince(published_->scene_changes)) {
      return MakeScenePatch(view.SceneHead(), scene.authored(), scene.effective(), *touched);
    }
  }
  return view.Scene();
}

Publication Feed::PublicationOf(const StageView& view) const {
  Publication publication{view.status, wishes_.heeded, view.world.Publish(wishes_.receivers)};
  for (const auto& [key, wanted] : wishes_.wind_parts) {
    AddWindViews(view.world.wind(), wanted, publication.wind_parts[key]);
  }
  return publication;
}

SteadyClock::time_point Feed::Publish(const StageView& view) {
  // Between ticks, news waits this long for the next, so that a flood of edits is no flood of
  // frames.
  constexpr std::chrono::milliseconds kBetweenTicks(25);
  const SteadyClock::time_point now = SteadyClock::now();
  uint64_t wishes_made = 0;
  {
    const std::lock_guard lock(mutex_);
    if (watchers_.empty()) {
      published_.reset();
      return MuchLater();
    }
    wishes_made = wishes_made_;
  }
  const bool resubscribed = wishes_made != wishes_.heeded;
  if (published_) {
    if (!resubscribed && !IsNews(view, *published_)) return MuchLater();
    const SteadyClock::time_point earliest = published_->time + kBetweenTicks;
    if (view.status.tick() == published_->status.tick() && now < earliest) return earliest;
  }
  if (resubscribed) {
    GatherWishes();
    wishes_.heeded = wishes_made;
  }

  std::optional<SceneNews> scene;
  if (!published_ || published_->revision != view.revision) scene = SceneNewsOf(view);
  std::optional<Publication> publication = PublicationOf(view);
  published_ = {view.status, view.revision, era_, view.world.scene_changes(), now};
  {
    const std::lock_guard lock(mutex_);
    if (scene && std::holds_alternative<v1::SceneView>(*scene)) scene_news_.clear();
    if (scene) scene_news_.push_back(*std::move(scene));
    newest_.swap(publication);
  }
  thread_.Wake();
  return MuchLater();
}

SteadyClock::time_point Feed::OfferToAll() {
  constexpr std::chrono::milliseconds kBetweenRollCalls(100);
  const SteadyClock::time_point now = SteadyClock::now();
  std::unique_lock lock(mutex_);
  std::vector<SceneNews> scene_news = std::exchange(scene_news_, {});
  std::optional<Publication> newest = std::exchange(newest_, std::nullopt);
  const bool calls_roll = now >= next_roll_call_ && std::exchange(people_changed_, false);
  const bool roll_call_waits = people_changed_;
  const std::vector<std::shared_ptr<Watcher>> watchers = watchers_;
  lock.unlock();

  for (SceneNews& news : scene_news) edition_.Take(std::move(news));
  if (newest) edition_.Take(*std::move(newest));
  if (calls_roll) {
    v1::People people;
    for (const auto& watcher : watchers) {
      if (std::optional<v1::Person> person = watcher->presence())
        *people.add_people() = *std::move(person);
    }
    edition_.Take(std::move(people));
    next_roll_call_ = now + kBetweenRollCalls;
  }
  for (const auto& watcher : watchers) watcher->Offer(edition_);
  return roll_call_waits ? next_roll_call_ : MuchLater();
}

void Feed::Add(const std::shared_ptr<Watcher>& watcher) {
  std::unique_lock lock(mutex_);
  if (wake_stage_ == nullptr) {
    lock.unlock();
    return watcher->End(Stopping());
  }
  watchers_.push_back(watcher);
}

void Feed::Remove(const Watcher* watcher) {
  const bool was_present = watcher->presence().has_value();
  const std::lock_guard lock(mutex_);
  std::erase_if(watchers_, [&](const auto& other) { return other.get() == watcher; });
  ++wishes_made_;
  people_changed_ = people_changed_ || was_present;
  thread_.Wake();
}

uint64_t Feed::Resubscribe() {
  const std::lock_guard lock(mutex_);
  if (wake_stage_ != nullptr) wake_stage_();
  return ++wishes_made_;
}

void Feed::NotePresence() {
  const std::lock_guard lock(mutex_);
  people_changed_ = true;
}

void Feed::Close() {
  {
    const std::lock_guard lock(mutex_);
    wake_stage_ = nullptr;
  }
  thread_.Stop();
  for (const auto& watcher : Watchers()) watcher->End(Stopping());
}

}  // namespace squall
