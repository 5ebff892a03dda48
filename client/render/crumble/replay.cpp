#include "client/render/crumble/replay.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "common/scene/schema.h"

namespace squall::render {
namespace {

// Each costs a frame. Motes are born evenly between them, so only the pose moves in steps.
constexpr size_t kMostReplayedFrames = 8;

void AddTimesOfBirths(const v1::DisintegrationState& state, double now, double lifetime,
                      std::set<double>& times) {
  const auto& moments = state.moments();
  for (int i = 0; i < moments.size(); ++i) {
    const double end = i + 1 < moments.size() ? moments[i + 1].time() : now;
    if (end < now - lifetime || !(PastReference(state, now, end) > moments[i].reference()))
      continue;
    times.insert({moments[i].time(), end});
  }
}

void PoseAsItWas(const v1::Disintegration& settings, const v1::DisintegrationMoment& moment,
                 v1::Frame& frame) {
  std::string poser = settings.actor();
  for (v1::InstanceState& instance : *frame.mutable_instances()) {
    if (instance.name() != settings.instance()) continue;
    *instance.mutable_placement() = moment.placement();
    poser = instance.posed_by();
  }
  for (v1::ActorState& actor : *frame.mutable_actors()) {
    if (actor.name() == poser) actor.set_clip_time(moment.clip_time());
    if (actor.name() == settings.actor()) *actor.mutable_placement() = moment.placement();
  }
}

v1::Frame FrameAt(const v1::Frame& present, const v1::Scene& scene, double time) {
  v1::Frame frame = present;
  frame.set_time(time);
  for (v1::DisintegrationState& state : *frame.mutable_disintegrations()) {
    state.set_reference(PastReference(state, present.time(), time));
    const v1::Disintegration* const settings = FindEntity(scene.disintegrations(), state.name());
    if (settings == nullptr || state.moments().empty()) continue;
    const auto distance = [&](const auto& moment) { return std::abs(moment.time() - time); };
    PoseAsItWas(*settings, *std::ranges::min_element(state.moments(), {}, distance), frame);
  }
  return frame;
}

}  // namespace

float PastReference(const v1::DisintegrationState& state, double now, double time) {
  // While a reference moves, its moments are closer together than this.
  constexpr double kLongestStretch = 0.4;
  const auto& moments = state.moments();
  if (moments.empty() || time >= now) return state.reference();
  const auto next = std::ranges::upper_bound(moments, time, {}, &v1::DisintegrationMoment::time);
  if (next == moments.begin()) return next->reference();
  const v1::DisintegrationMoment& last = *std::prev(next);
  const double end = next != moments.end() ? next->time() : now;
  if (end - last.time() > kLongestStretch) return last.reference();
  return std::lerp(last.reference(), next != moments.end() ? next->reference() : state.reference(),
                   static_cast<float>((time - last.time()) / (end - last.time())));
}

v1::Frame SolidsOf(const v1::Frame& frame) {
  v1::Frame solids = frame;
  solids.clear_emitters();
  return solids;
}

std::vector<v1::Frame> LastMoments(const v1::Frame& frame, const v1::Scene& scene) {
  std::set<double> wanted;
  for (const v1::DisintegrationState& state : frame.disintegrations()) {
    if (const v1::Disintegration* const settings =
            FindEntity(scene.disintegrations(), state.name()))
      AddTimesOfBirths(state, frame.time(), settings->particles().lifetime(), wanted);
  }
  const std::vector<double> times(wanted.begin(), wanted.lower_bound(frame.time()));
  if (times.empty()) return {};
  const v1::Frame solids = SolidsOf(frame);
  const size_t count = std::min(times.size(), kMostReplayedFrames);
  std::vector<v1::Frame> frames;
  frames.reserve(count);
  for (size_t i = 0; i < count; ++i) {
    frames.push_back(
        FrameAt(solids, scene, times[i * (times.size() - 1) / std::max<size_t>(count - 1, 1)]));
  }
  return frames;
}

}  // namespace squall::render
