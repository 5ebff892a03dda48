#include "server/service/feed.h"

#include <algorithm>
#include <cmath>

namespace squall {
namespace {

int IndexOfSlice(const v1::Subscription& subscription, const v1::SliceChoice& choice) {
  for (int i = 0; i < subscription.slices_size(); ++i) {
    const v1::SliceChoice& other = subscription.slices(i);
    if (other.axis() == choice.axis() && other.position() == choice.position()) return i;
  }
  return -1;
}

void Unite(v1::Subscription part, v1::Subscription& whole) {
  for (const v1::SliceChoice& choice : part.slices()) {
    if (IndexOfSlice(whole, choice) < 0) *whole.add_slices() = choice;
  }
  part.clear_slices();
  whole.MergeFrom(part);
}

}  // namespace

v1::SceneView StageView::Scene() const {
  v1::SceneView view;
  view.set_revision(revision);
  view.set_name(scene_name);
  *view.mutable_authored() = world.scene().authored();
  *view.mutable_effective() = world.scene().effective();
  *view.mutable_library() = world.scene().library();
  if (overrides != nullptr) *view.mutable_overrides() = overrides->changes();
  if (skipped != nullptr) {
    for (const auto& [number, reason] : *skipped) view.add_skipped(reason);
  }
  return view;
}

absl::Status CheckSubscription(const v1::Subscription& subscription) {
  constexpr int kMostSlices = 64;
  if (subscription.slices_size() > kMostSlices) {
    return BadInput("{} slices are too many; the limit is {}", subscription.slices_size(),
                    kMostSlices);
  }
  for (const v1::SliceChoice& choice : subscription.slices()) {
    if (!std::isfinite(choice.position()) || !v1::Axis_IsValid(choice.axis())) {
      return BadInput("a slice needs an axis and a finite position");
    }
  }
  return absl::OkStatus();
}

bool Publication::CopyFrame(const v1::Subscription& wanted, v1::Frame& copy) const {
  if ((wanted.probes() && !subscription.probes()) ||
      (wanted.instances() && !subscription.instances())) {
    return false;
  }
  copy = frame;
  if (!wanted.probes()) copy.clear_probes();
  if (!wanted.instances()) copy.clear_instances();
  copy.clear_slices();
  for (const v1::SliceChoice& choice : wanted.slices()) {
    const int index = IndexOfSlice(subscription, choice);
    if (index < 0 || index >= frame.slices_size()) return false;
    *copy.add_slices() = frame.slices(index);
  }
  return true;
}

Feed::Feed(std::function<void()> wake_stage) : wake_stage_(std::move(wake_stage)) {
  thread_.Start([this] { return OfferToAll(); });
}

uint64_t Feed::RevisionFor(const std::pair<uint64_t, uint64_t>& version) {
  if (std::exchange(version_, version) != version) ++revision_;
  return revision_;
}

std::vector<std::shared_ptr<Watcher>> Feed::Watchers() {
  const std::lock_guard lock(mutex_);
  return watchers_;
}

void Feed::Publish(const StageView& view) {
  std::shared_ptr<const Publication> last;
  bool resubscribed = false;
  {
    const std::lock_guard lock(mutex_);
    if (watchers_.empty()) {
      newest_ = nullptr;
      return;
    }
    last = newest_;
    resubscribed = std::exchange(resubscribed_, false);
  }
  if (resubscribed) {
    wanted_.Clear();
    for (const auto& watcher : Watchers()) Unite(watcher->subscription(), wanted_);
  }
  const bool same_scene = last != nullptr && last->scene->revision() == view.revision;
  if (!resubscribed && same_scene &&
      last->status.SerializeAsString() == view.status.SerializeAsString()) {
    return;
  }
  auto publication = std::make_shared<Publication>(
      Publication{view.status, wanted_, view.world.Publish(wanted_),
                  same_scene ? last->scene : std::make_shared<v1::SceneView>(view.Scene())});
  {
    const std::lock_guard lock(mutex_);
    newest_ = std::move(publication);
  }
  thread_.Wake();
}

SteadyClock::time_point Feed::OfferToAll() {
  for (const auto& watcher : Watchers()) {
    std::unique_lock lock(mutex_);
    const std::shared_ptr<const Publication> newest = newest_;
    lock.unlock();
    if (newest != nullptr) watcher->Offer(newest);
  }
  return SteadyClock::now() + std::chrono::hours(1);
}

void Feed::Add(const std::shared_ptr<Watcher>& watcher) {
  std::unique_lock lock(mutex_);
  if (wake_stage_ == nullptr) {
    lock.unlock();
    return watcher->End(Stopping());
  }
  watchers_.push_back(watcher);
  resubscribed_ = true;
  wake_stage_();
}

void Feed::Remove(const Watcher* watcher) {
  const std::lock_guard lock(mutex_);
  std::erase_if(watchers_, [&](const auto& other) { return other.get() == watcher; });
  resubscribed_ = true;
}

void Feed::Resubscribe() {
  const std::lock_guard lock(mutex_);
  resubscribed_ = true;
  if (wake_stage_ != nullptr) wake_stage_();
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
