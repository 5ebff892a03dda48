#include "server/session/expectations.h"

#include <algorithm>

#include "common/base/text.h"
#include "common/scene/access.h"
#include "common/scene/transform.h"

namespace squall {
namespace {

using Outcome = ExpectationResult::Outcome;

template <typename State>
const State* FindState(const google::protobuf::RepeatedPtrField<State>& states,
                       const std::string& name) {
  const auto found = std::lower_bound(
      states.begin(), states.end(), name,
      [](const State& state, const std::string& than) { return state.name() < than; });
  return found != states.end() && found->name() == name ? &*found : nullptr;
}

std::string DescribeMeasure(const v1::Expectation& expected) {
  const bool of_probe = !expected.probe().empty();
  const std::string part = expected.part() == v1::Expectation::LENGTH
                               ? ""
                               : " along " + v1::Expectation::Part_Name(expected.part());
  const std::string statistic =
      expected.statistic() == v1::Expectation::ALWAYS
          ? "worst"
          : ToLower(v1::Expectation::Statistic_Name(expected.statistic()));
  return fmt::format(
      "{} {}{} of {} from {:g} s{}", statistic, of_probe ? "wind" : "sway", part,
      of_probe ? JoinPath("probes", expected.probe()) : JoinPath("instances", expected.instance()),
      expected.from(), expected.has_to() ? fmt::format(" to {:g} s", expected.to()) : " on");
}

std::string DescribeBounds(const v1::Expectation& expected) {
  if (!expected.has_at_most()) return fmt::format("at least {:g}", expected.at_least());
  if (!expected.has_at_least()) return fmt::format("at most {:g}", expected.at_most());
  return fmt::format("between {:g} and {:g}", expected.at_least(), expected.at_most());
}

bool IsWithinBounds(const v1::Expectation& expected, double value) {
  return (!expected.has_at_least() || value >= expected.at_least()) &&
         (!expected.has_at_most() || value <= expected.at_most());
}

}  // namespace

bool AllMet(const std::vector<ExpectationResult>& results) {
  return std::none_of(results.begin(), results.end(), [](const ExpectationResult& result) {
    return result.outcome == Outcome::kFailed;
  });
}

void Expectations::Tally::Add(const v1::Frame& frame) {
  const v1::ProbeState* probe = FindState(frame.probes(), expected.probe());
  const v1::InstanceState* instance = FindState(frame.instances(), expected.instance());
  if (probe == nullptr && instance == nullptr) return;
  const glm::dvec3 vector = ToVector(probe != nullptr ? probe->wind() : instance->sway());
  const int axis = expected.part() - v1::Expectation::X;
  const double value = axis < 0 ? LengthOf(vector) : vector[axis];
  min = count == 0 ? value : std::min(min, value);
  max = count == 0 ? value : std::max(max, value);
  sum += value;
  ++count;
}

double Expectations::Tally::Value() const {
  switch (expected.statistic()) {
    case v1::Expectation::MIN:
      return min;
    case v1::Expectation::MAX:
      return max;
    case v1::Expectation::ALWAYS:
      return expected.has_at_most() && IsWithinBounds(expected, min) ? max : min;
    default:
      return sum / static_cast<double>(count);
  }
}

bool Expectations::Tally::IsAlreadyBroken() const {
  const v1::Expectation::Statistic statistic = expected.statistic();
  const bool too_low = expected.has_at_least() && min < expected.at_least();
  const bool too_high = expected.has_at_most() && max > expected.at_most();
  if (statistic == v1::Expectation::ALWAYS) return too_low || too_high;
  return (statistic == v1::Expectation::MIN && too_low) ||
         (statistic == v1::Expectation::MAX && too_high);
}

void Expectations::Follow(const World& world) {
  if (std::exchange(scene_changes_, world.scene_changes()) == world.scene_changes()) return;
  const auto& stated = world.scene().effective().expectations();
  std::erase_if(tallies_, [&](const auto& entry) {
    const v1::Expectation* now = FindEntity(stated, entry.first);
    return now == nullptr ||
           FormatValue(GroupToValue(*now)) != FormatValue(GroupToValue(entry.second.expected));
  });
  const Clock& clock = world.clock();
  for (const auto& [name, expected] : stated) {
    const bool in_time = clock.tick == 0 || clock.previous_time() < expected.from();
    tallies_.try_emplace(name, Tally{.expected = expected, .seen_from_start = in_time});
  }
}

void Expectations::Observe(const World& world) {
  Follow(world);
  // A range takes in the tick nearest to each of its ends.
  const double time = world.clock().time();
  const double slack = world.clock().dt() / 2;
  std::vector<Tally*> open;
  v1::Subscription subscription;
  for (auto& [name, tally] : tallies_) {
    const v1::Expectation& expected = tally.expected;
    tally.seen_to_end = !expected.has_to() || time + slack >= expected.to();
    if (time + slack < expected.from() || (expected.has_to() && time - slack > expected.to()))
      continue;
    open.push_back(&tally);
    if (expected.probe().empty()) subscription.set_instances(true);
    if (!expected.probe().empty()) subscription.set_probes(true);
  }
  if (open.empty()) return;
  const v1::Frame frame = world.Publish(subscription);
  for (Tally* tally : open) tally->Add(frame);
}

std::vector<ExpectationResult> Expectations::Results() const {
  std::vector<ExpectationResult> results;
  for (const auto& [name, tally] : tallies_) {
    const v1::Expectation& expected = tally.expected;
    ExpectationResult& result = results.emplace_back(ExpectationResult{.name = name});
    if (tally.count == 0 ||
        !((tally.seen_from_start && tally.seen_to_end) || tally.IsAlreadyBroken())) {
      result.summary = "the run does not cover the " + DescribeMeasure(expected);
      continue;
    }
    result.value = tally.Value();
    result.outcome = IsWithinBounds(expected, result.value) ? Outcome::kMet : Outcome::kFailed;
    result.summary =
        fmt::format("{} is {:.4g} {}; it must be {}", DescribeMeasure(expected), result.value,
                    expected.probe().empty() ? "m" : "m/s", DescribeBounds(expected));
  }
  return results;
}

}  // namespace squall
