#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/sim/world.h"

namespace squall {

struct ExpectationResult {
  enum class Outcome {
    kMet,
    kFailed,
    kNotReached,  // The run does not cover its range of time.
  };
  std::string name;
  Outcome outcome = Outcome::kNotReached;
  double value = 0;
  // "mean wind of probes.ear from 1 to 3 s is 2.4 m/s; it must be at least 3".
  std::string summary;
};

bool AllMet(const std::vector<ExpectationResult>& results);

// Measures a scene's expectations over a run. One that an edit changes starts again.
class Expectations {
 public:
  // At each tick in turn.
  void Observe(const World& world);

  // In order of name.
  std::vector<ExpectationResult> Results() const;

 private:
  struct Tally {
    v1::Expectation expected;
    bool seen_from_start = false;
    bool seen_to_end = false;
    uint64_t count = 0;
    double sum = 0;
    double min = 0;
    double max = 0;

    void Add(const v1::Frame& frame);
    double Value() const;
    // Whether it fails whatever the rest of its range holds.
    bool IsAlreadyBroken() const;
  };

  void Follow(const World& world);

  std::map<std::string, Tally> tallies_;
  uint64_t scene_changes_ = 0;
};

}  // namespace squall
