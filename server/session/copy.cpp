#include "server/session/copy.h"

#include "server/session/database.h"
#include "server/session/format.h"
#include "server/session/output_file.h"
#include "server/session/rows.h"

namespace squall {
namespace {

absl::Status CopyDatabase(const std::filesystem::path& from, const std::filesystem::path& to) {
  ASSIGN_OR_RETURN(const auto source, Database::Open(from, Database::Access::kRead));
  RETURN_IF_ERROR(CheckFormat(*source));
  ASSIGN_OR_RETURN(const auto target, Database::Open(to, Database::Access::kCreate));
  return source->CopyTo(*target);
}

}  // namespace

absl::Status CheckAsRecorded(Session& session, const World& world) {
  ASSIGN_OR_RETURN(const TickRecord* recorded, session.ReadTick(world.tick()));
  for (const SystemHash& played : ObserveWorld(world).hashes) {
    if (played.hash == recorded->HashOf(played.system)) continue;
    return absl::FailedPreconditionError(
        fmt::format("it does not replay exactly: {} differs at tick {}; see `squall verify` and "
                    "`squall accept`",
                    played.system, world.tick()));
  }
  return absl::OkStatus();
}

absl::Status CopySession(const std::filesystem::path& from, const std::filesystem::path& to,
                         const std::vector<v1::Mark>& added_marks) {
  RETURN_IF_ERROR(CopyDatabase(from, to));
  // A new seal must not vouch for a file that has lost something.
  RETURN_IF_ERROR(Session::Open(to).status());
  ASSIGN_OR_RETURN(const auto writer, SessionWriter::Reopen(to));
  RETURN_IF_ERROR(writer->Commit({.marks = added_marks}));
  return writer->Seal();
}

absl::Status AddMarkToFile(const std::filesystem::path& file, const v1::Mark& mark) {
  RETURN_IF_ERROR(CheckMark(mark));
  ASSIGN_OR_RETURN(const std::unique_ptr<Temporary> lock, LockFile(file));
  ASSIGN_OR_RETURN(std::unique_ptr<Session> session, Session::Open(file));
  if (std::exchange(session, nullptr)->lacks_log())
    return BadInput("{}: {}", file.string(), kLacksLog);
  ASSIGN_OR_RETURN(OutputFile output, OutputFile::Reserve(file, true));
  RETURN_IF_ERROR(WithContext(file.string(), CopySession(file, output.draft(), {mark})));
  return output.Keep();
}

absl::StatusOr<std::unique_ptr<Recorder>> StartRerecording(const Session& session,
                                                           const Player& player, World::Host host,
                                                           const std::filesystem::path& to,
                                                           const RerecordOptions& options) {
  const SessionOrigin origin{session.setup().name(),
                             options.scene.value_or(session.setup().scene())};
  ASSIGN_OR_RETURN(auto recorder,
                   Recorder::Create(to, origin, player.world(), host, options.recorder));
  for (const v1::Mark& mark : session.marks()) {
    if (mark.tick() >= player.tick() && mark.tick() <= options.last_tick)
      recorder->RecordMark(mark);
  }
  return recorder;
}

absl::Status RerecordEdits(Player& player, Recorder& recorder) {
  RETURN_IF_ERROR(player.ApplyEdits());
  for (const RecordedEdit& edit : player.applied()) recorder.RecordEdit(edit);
  const std::string problem = recorder.problem();
  return problem.empty() ? absl::OkStatus() : Unavailable("cannot record: {}", problem);
}

absl::Status Rerecord(Session& session, Player& player, World::Host host,
                      const std::filesystem::path& to, const RerecordOptions& options) {
  RETURN_IF_ERROR(player.Seek(options.first_tick));
  ASSIGN_OR_RETURN(const auto recorder, StartRerecording(session, player, host, to, options));
  while (true) {
    if (options.exact) RETURN_IF_ERROR(CheckAsRecorded(session, player.world()));
    RETURN_IF_ERROR(RerecordEdits(player, *recorder));
    if (player.tick() >= options.last_tick) return recorder->Seal();
    RETURN_IF_ERROR(player.Step());
    recorder->RecordTick(player.world());
  }
}

absl::StatusOr<Recovery> RecoverSession(const std::filesystem::path& from,
                                        const std::filesystem::path& to, Compute& compute) {
  Recovery recovery;
  ASSIGN_OR_RETURN(const auto session, Session::Salvage(from, recovery.damage));
  if (const absl::Status whole = session->CheckWhole(); recovery.damage.empty() && !whole.ok()) {
    recovery.damage.push_back(MessageOf(whole));
  }
  AssetStore assets;
  const auto player = Player::Create(*session, assets, compute, {});
  RETURN_IF_ERROR(WithContext(from.string(), player.status()));
  RETURN_IF_ERROR(WithContext(from.string(), CheckAsRecorded(*session, (*player)->world())));

  // An asset that an edit needs may be lost too, and only playing finds that out.
  recovery.end_tick = session->first_tick();
  absl::Status played;
  while (played.ok() && recovery.end_tick < session->end_tick()) {
    played = (*player)->Step();
    if (played.ok()) played = CheckAsRecorded(*session, (*player)->world());
    if (played.ok()) ++recovery.end_tick;
  }
  if (played.ok()) played = (*player)->ApplyEdits();
  if (absl::IsUnavailable(played)) return played;
  if (!played.ok()) {
    recovery.damage.push_back(MessageOf(played));
    session->EndAt(recovery.end_tick);
  }
  ASSIGN_OR_RETURN(const auto fresh, Player::Create(*session, assets, compute, {}));
  RETURN_IF_ERROR(Rerecord(*session, *fresh, {assets, compute}, to,
                           {.first_tick = session->first_tick(), .last_tick = recovery.end_tick}));
  return recovery;
}

}  // namespace squall
