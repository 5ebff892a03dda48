// Whether a session still plays as it was recorded, and whether two sessions agree.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/scene/compare.h"
#include "server/session/comparison.h"
#include "server/session/expectations.h"
#include "server/session/player.h"

namespace squall {

// In metres, and in m/s.
inline constexpr double kDefaultTolerance = 0.01;

enum class Verdict { kExact, kWithinTolerance, kDifferent };

// "exact", "within tolerance" or "different".
std::string_view VerdictName(Verdict verdict);

struct RevisionChange {
  std::string system;
  uint32_t before = 0;  // 0 if it did not exist.
  uint32_t after = 0;
};

struct Findings {
  Verdict verdict = Verdict::kDifferent;
  uint64_t ticks = 0;  // How many were compared.
  std::optional<Divergence> divergence;
  // The last edit before the divergence, or else the first after it. For two sessions, the first
  // edit that they do not share, if that is no later.
  std::optional<RecordedEdit> nearest_edit;
  std::vector<Gap> gaps;
  std::vector<RevisionChange> revisions;
  // Between the two scenes, with presets and defaults filled in.
  std::vector<SceneDifference> changes;
  // What could not be compared. Any of these makes the verdict "different".
  std::vector<std::string> unchecked;
  std::vector<ExpectationResult> expectations;

  bool passed() const { return verdict != Verdict::kDifferent && AllMet(expectations); }
};

struct VerifyOptions {
  // Counts only with a substitute, or where a system's revision has changed.
  double tolerance = kDefaultTolerance;
  // Its assets must be in the store.
  std::optional<Substitute> against;
};

// Fails if the session is damaged or cannot be played.
absl::StatusOr<Findings> Verify(Session& session, AssetStore& assets, Compute& compute,
                                const VerifyOptions& options);

// Compares what two sessions recorded, without simulating.
absl::StatusOr<Findings> Diff(Session& before, Session& after, double tolerance);

}  // namespace squall
