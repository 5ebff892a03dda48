#include "server/service/history.h"

#include "server/session/copy.h"

namespace squall {
namespace {

constexpr int kEditsInPage = 1000;
constexpr size_t kBytesInPage = size_t{1} << 20;

// A page ends between ticks, and is read in stretches so that it costs what it holds.
absl::Status ReadPage(Session& session, uint64_t first, uint64_t last,
                      v1::GetHistoryResponse& page) {
  constexpr uint64_t kStretch = 3600;
  size_t bytes = 0;
  const auto add = [&](RecordedEdit edit) {
    if (edit.edit.changes().empty()) return;
    const bool full = page.edits_size() >= kEditsInPage || bytes >= kBytesInPage;
    if (!page.has_next_tick() && full && edit.tick != page.edits().rbegin()->tick()) {
      page.set_next_tick(edit.tick);
    }
    if (page.has_next_tick()) return;
    v1::HistoryEdit& entry = *page.add_edits();
    entry.set_tick(edit.tick);
    entry.set_author(std::move(edit.author));
    *entry.mutable_edit() = std::move(edit.edit);
    bytes += entry.ByteSizeLong();
  };
  for (first = std::max(first, session.first_tick()); first <= last && !page.has_next_tick();
       first += kStretch) {
    RETURN_IF_ERROR(session.ReadEdits(first, std::min(last, first + kStretch - 1), add));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<StageRecord> RecordIn(const StageView& view) {
  if (view.archive == nullptr) return absl::FailedPreconditionError("the stage is not recorded");
  return StageRecord{view.archive, view.status,
                     view.overrides != nullptr ? *view.overrides : v1::Edit(), view.override_tick};
}

absl::StatusOr<StageRecord> RecordOf(Stage& stage) {
  absl::StatusOr<StageRecord> record;
  RETURN_IF_ERROR(InspectNow(stage, [&](const StageView& view) { record = RecordIn(view); }));
  return record;
}

absl::StatusOr<v1::AddMarkResponse> AddMarkTo(const absl::StatusOr<StageRecord>& record,
                                              const v1::AddMarkRequest& request) {
  RETURN_IF_ERROR(record.status());
  const v1::StageStatus& status = record->status;
  v1::Mark mark = request.mark();
  if (request.now()) mark.set_tick(status.tick());
  if (mark.tick() < status.first_tick() || mark.tick() > status.end_tick()) {
    return BadInput("tick {} is not in the session, which has {} to {}", mark.tick(),
                    status.first_tick(), status.end_tick());
  }
  RETURN_IF_ERROR(record->archive->AddMark(mark));
  v1::AddMarkResponse response;
  response.set_tick(mark.tick());
  return response;
}

absl::StatusOr<v1::GetHistoryResponse> HistoryOf(Stage& stage, uint64_t from_tick) {
  ASSIGN_OR_RETURN(const StageRecord record, RecordOf(stage));
  v1::GetHistoryResponse history;
  RETURN_IF_ERROR(record.archive->Read([&](Session& session) {
    for (const v1::Mark& mark : session.marks()) {
      if (mark.tick() <= record.status.end_tick()) *history.add_marks() = mark;
    }
    return ReadPage(session, from_tick, record.status.end_tick(), history);
  }));
  return history;
}

absl::StatusOr<OutputFile> CaptureOf(Stage& stage, AssetStore& assets,
                                     const BackendOptions& backend) {
  ASSIGN_OR_RETURN(const StageRecord record, RecordOf(stage));
  OutputFile output = OutputFile::Scratch();
  if (record.overrides.changes().empty()) {
    RETURN_IF_ERROR(record.archive->CopyTo(output.draft()));
    return output;
  }
  ASSIGN_OR_RETURN(const std::unique_ptr<Session> session, record.archive->OpenCopy());
  ASSIGN_OR_RETURN(const std::unique_ptr<Compute> compute, OpenBackend(backend));
  ASSIGN_OR_RETURN(const auto player, Player::Create(*session, assets, *compute, {}));
  RETURN_IF_ERROR(player->Override(record.override_tick, record.overrides));
  RETURN_IF_ERROR(Rerecord(*session, *player, {assets, *compute}, output.draft(),
                           {.first_tick = session->first_tick(),
                            .last_tick = record.status.end_tick(),
                            .exact = false}));
  return output;
}

}  // namespace squall
