#include "server/session/verify.h"

#include <algorithm>

#include "common/scene/access.h"
#include "common/scene/library.h"
#include "server/session/receivers.h"

namespace squall {
namespace {

using Revisions = google::protobuf::RepeatedPtrField<v1::SystemRevision>;

// A system that is new since the recording is not in use there, and has changed nothing.
std::vector<RevisionChange> CompareRevisions(const Revisions& before, const Revisions& after) {
  std::vector<RevisionChange> changes;
  for (const v1::SystemRevision& earlier : before) {
    for (const v1::SystemRevision& later : after) {
      if (earlier.name() != later.name() || earlier.revision() == later.revision()) continue;
      changes.push_back({earlier.name(), earlier.revision(), later.revision()});
    }
  }
  return changes;
}

// A system can change only its own results and those of the systems after it.
bool RevisionExplains(const Findings& findings, const Revisions& systems) {
  for (const v1::SystemRevision& system : systems) {
    const auto is_this = [&](const RevisionChange& change) {
      return change.system == system.name();
    };
    if (std::any_of(findings.revisions.begin(), findings.revisions.end(), is_this)) return true;
    if (findings.divergence && findings.divergence->system == system.name()) break;
  }
  return false;
}

void TakeComparison(const Comparison& comparison, Findings& findings) {
  findings.ticks = comparison.ticks();
  findings.divergence = comparison.divergence();
  findings.gaps = comparison.Gaps();
  for (const std::string& path : comparison.lost()) findings.unchecked.push_back(path + " is gone");
  if (comparison.divergence() && !comparison.traced_since_divergence()) {
    findings.unchecked.emplace_back(
        "there is no trace after the first difference, to measure it by");
  }
}

void Judge(std::optional<double> tolerance, Findings& findings) {
  const double widest = findings.gaps.empty() ? 0 : findings.gaps[0].distance;
  findings.verdict = Verdict::kDifferent;
  if (!findings.unchecked.empty()) return;
  if (tolerance && widest <= *tolerance) findings.verdict = Verdict::kWithinTolerance;
  if (!findings.divergence && widest == 0) findings.verdict = Verdict::kExact;
}

absl::Status FindNearestEdit(Session& session, Findings& findings) {
  if (!findings.divergence) return absl::OkStatus();
  const uint64_t tick = findings.divergence->tick;
  return session.ReadEdits(0, session.end_tick(), [&](RecordedEdit edit) {
    if (edit.tick < tick || !findings.nearest_edit) findings.nearest_edit = std::move(edit);
  });
}

absl::StatusOr<std::vector<RecordedEdit>> EditsAt(Session& session, uint64_t tick) {
  std::vector<RecordedEdit> edits;
  RETURN_IF_ERROR(session.ReadEdits(
      tick, tick, [&](RecordedEdit edit) { edits.push_back(std::move(edit)); }, Poses::kRead));
  return edits;
}

bool IsSameEdit(const RecordedEdit& a, const RecordedEdit& b) {
  const auto same = [](const v1::Change& x, const v1::Change& y) {
    return x.path() == y.path() && x.has_set() == y.has_set() &&
           FormatValue(x.set()) == FormatValue(y.set());
  };
  return a.edit.teleport() == b.edit.teleport() &&
         std::ranges::equal(a.edit.poses(), b.edit.poses(),
                            [](const auto& x, const auto& y) {
                              return x.SerializeAsString() == y.SerializeAsString();
                            }) &&
         std::equal(a.edit.changes().begin(), a.edit.changes().end(), b.edit.changes().begin(),
                    b.edit.changes().end(), same);
}

absl::Status FindUnsharedEdit(Session& before, Session& after, uint64_t tick, Findings& findings) {
  ASSIGN_OR_RETURN(const std::vector<RecordedEdit> a, EditsAt(before, tick));
  ASSIGN_OR_RETURN(const std::vector<RecordedEdit> b, EditsAt(after, tick));
  const auto [in_a, in_b] = std::mismatch(a.begin(), a.end(), b.begin(), b.end(), IsSameEdit);
  if (in_a != a.end()) findings.nearest_edit = *in_a;
  if (in_b != b.end()) findings.nearest_edit = *in_b;
  return absl::OkStatus();
}

std::vector<SceneDifference> CompareSetups(const v1::SessionSetup& setup, const v1::Scene& scene,
                                           const v1::Library& library) {
  return CompareScenes(ResolveScene(setup.scene(), setup.library()), ResolveScene(scene, library));
}

absl::Status CheckSameRate(const Session& session, uint32_t tick_rate) {
  if (session.tick_rate() == tick_rate) return absl::OkStatus();
  return BadInput("ticks at {} Hz cannot be compared with ticks at {} Hz", session.tick_rate(),
                  tick_rate);
}

Revisions RevisionsOf(const World& world) {
  Revisions revisions;
  for (const auto& system : world.systems()) {
    v1::SystemRevision& entry = *revisions.Add();
    entry.set_name(std::string(system->name()));
    entry.set_revision(system->revision());
  }
  return revisions;
}

}  // namespace

std::string_view VerdictName(Verdict verdict) {
  if (verdict == Verdict::kExact) return "exact";
  return verdict == Verdict::kWithinTolerance ? "within tolerance" : "different";
}

absl::StatusOr<Findings> Verify(Session& session, AssetStore& assets, Compute& compute,
                                const VerifyOptions& options) {
  RETURN_IF_ERROR(session.CheckWhole());
  ASSIGN_OR_RETURN(const auto player,
                   Player::Create(session, assets, compute, {.substitute = options.against}));

  // Only some receivers are recorded, and no vertices, so the recording is played alongside.
  std::unique_ptr<Player> original;
  if (options.against) {
    ASSIGN_OR_RETURN(original, Player::Create(session, assets, compute, {}));
  }

  Comparison comparison;
  VertexComparer vertices(assets);
  Expectations expectations;
  while (true) {
    ASSIGN_OR_RETURN(const TickRecord* recorded, session.ReadTick(player->tick()));
    TickRecord before = *recorded;
    TickRecord after = ObserveWorld(player->world());
    if (original && !before.traces.empty()) {
      TraceEveryReceiver(original->world(), before);
      TraceEveryReceiver(player->world(), after);
      RETURN_IF_ERROR(vertices.Compare(original->world(), player->world(), comparison));
    }
    comparison.Add(before, after);
    expectations.Observe(player->world());
    if (player->tick() == session.end_tick()) break;
    RETURN_IF_ERROR(player->Step());
    if (original) RETURN_IF_ERROR(original->Step());
  }
  RETURN_IF_ERROR(player->ApplyEdits());

  Findings findings;
  TakeComparison(comparison, findings);
  RETURN_IF_ERROR(FindNearestEdit(session, findings));
  const Revisions revisions = RevisionsOf(player->world());
  findings.revisions = CompareRevisions(session.setup().systems(), revisions);
  findings.expectations = expectations.Results();
  for (const auto& [number, reason] : player->skipped())
    findings.unchecked.push_back("skipped " + reason);
  if (session.lacks_log()) findings.unchecked.emplace_back(kLacksLog);
  if (options.against) {
    findings.changes =
        CompareSetups(session.setup(), options.against->scene, options.against->library);
  }
  const bool tolerant = options.against || RevisionExplains(findings, revisions);
  Judge(tolerant ? std::optional(options.tolerance) : std::nullopt, findings);
  return findings;
}

absl::StatusOr<Findings> Diff(Session& before, Session& after, double tolerance) {
  RETURN_IF_ERROR(CheckSameRate(before, after.tick_rate()));
  Findings findings;
  Comparison comparison;
  const uint64_t first = std::max(before.first_tick(), after.first_tick());
  const uint64_t last = std::min(before.end_tick(), after.end_tick());
  for (uint64_t tick = first; tick <= last; ++tick) {
    ASSIGN_OR_RETURN(const TickRecord* a, before.ReadTick(tick));
    ASSIGN_OR_RETURN(const TickRecord* b, after.ReadTick(tick));
    comparison.Add(*a, *b);
    if (!comparison.divergence() && !findings.nearest_edit) {
      RETURN_IF_ERROR(FindUnsharedEdit(before, after, tick, findings));
    }
  }
  TakeComparison(comparison, findings);
  if (!findings.nearest_edit) RETURN_IF_ERROR(FindNearestEdit(after, findings));
  if (before.first_tick() != after.first_tick() || before.end_tick() != after.end_tick()) {
    findings.unchecked.push_back(fmt::format("one has ticks {} to {}, and the other {} to {}",
                                             before.first_tick(), before.end_tick(),
                                             after.first_tick(), after.end_tick()));
  }
  findings.revisions = CompareRevisions(before.setup().systems(), after.setup().systems());
  findings.changes = CompareSetups(before.setup(), after.setup().scene(), after.setup().library());
  for (const SceneDifference& change : findings.changes) {
    // Nothing that a session records shows these, or only one of the two has it.
    const bool bends = change.path.starts_with("models.") && !findings.divergence;
    const bool is_new = IsNull(change.before) && change.after.has_struct_value();
    if (bends)
      findings.unchecked.push_back(change.path +
                                   " differs; verify --against compares the vertices");
    if (is_new && !bends) findings.unchecked.push_back(change.path + " is only in the second");
  }
  Judge(tolerance > 0 ? std::optional(tolerance) : std::nullopt, findings);
  return findings;
}

}  // namespace squall
