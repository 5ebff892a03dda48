#include <random>

#include "common/base/files.h"
#include "server/session/format.h"
#include "server/session/rows.h"
#include "tests/server/session/sessions.h"

namespace squall {
namespace {

// All that a session says up to a tick, but for the edits of that tick.
std::string ContentUpTo(Session& session, uint64_t end_tick) {
  std::string content;
  Must(session.ReadEdits(0, end_tick, [&](const RecordedEdit& edit) {
    if (edit.tick < end_tick)
      content += fmt::format("{} {} {}\n", edit.tick, edit.author, DescribeEdit(edit.edit));
  }));
  for (const SystemHash& entry : Must(session.ReadTick(end_tick))->hashes)
    content += fmt::format("{} ", entry.hash);
  return content;
}

TEST(Damage, NeverCrashesAndNeverPassesOnWrongData) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  const std::string bytes = Must(ReadFile(folder / "a.squall", 1 << 24));
  const auto original = Must(Session::Open(folder / "a.squall"));
  const auto compute = Must(OpenBackend({.backend = Backend::kCpu, .threads = 1}));
  std::mt19937 random(7);
  int refused = 0;
  int partly_recovered = 0;
  for (int round = 0; round < 500; ++round) {
    std::string damaged = bytes;
    size_t at = random() % bytes.size();
    // Much of a page is empty, so most flips are aimed at bytes that are in use.
    while (round % 4 > 1 && bytes[at] == 0) at = random() % bytes.size();
    if (round % 4 == 0) damaged.resize(at);
    if (round % 4 != 0) damaged[at] = static_cast<char>(damaged[at] ^ (1 << random() % 8));
    SCOPED_TRACE(fmt::format("round {}, byte {}", round, at));
    const auto file = folder.Write("b.squall", damaged);

    const absl::StatusOr<Findings> findings = VerifyFile(file);
    if (findings.ok() && !findings->passed()) continue;
    if (findings.ok()) {
      const auto session = Must(Session::Open(file));
      EXPECT_EQ(findings->verdict, Verdict::kExact);
      EXPECT_EQ(ContentUpTo(*session, session->end_tick()), ContentUpTo(*original, 600));
      EXPECT_EQ(session->edit_count(), 6);
      EXPECT_EQ(session->marks().at(0).SerializeAsString(),
                original->marks()[0].SerializeAsString());
      continue;
    }
    ++refused;
    EXPECT_EQ(ExitCodeOf(findings.status()), kExitBadInput) << findings.status();
    if (round % 3 != 0) continue;
    RemoveDatabase(folder / "c.squall");
    const absl::StatusOr<Recovery> recovery = RecoverSession(file, folder / "c.squall", *compute);
    if (!recovery.ok()) continue;
    partly_recovered += recovery->end_tick < 600 ? 1 : 0;
    EXPECT_EQ(Must(VerifyFile(folder / "c.squall")).verdict, Verdict::kExact);
    EXPECT_EQ(ContentUpTo(*Must(Session::Open(folder / "c.squall")), recovery->end_tick),
              ContentUpTo(*original, recovery->end_tick));
  }
  EXPECT_GT(refused, 300);
  EXPECT_GT(partly_recovered, 10);
}

TEST(Damage, AChangedOrMissingRowIsNamedAndWhatComesBeforeItIsRecovered) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  struct Harm {
    std::string sql;
    std::string message;
    uint64_t recovered;
  };
  const std::vector<Harm> harms = {
      {"UPDATE edits SET value = '99' WHERE tick = 500", "an edit near tick 500 is damaged", 480},
      {"DELETE FROM edits WHERE tick = 300", "an edit between ticks 240 and 480 is missing", 240},
      {"DELETE FROM edits WHERE tick = 600", "sealed at tick 600 with 6 edits", 600},
      {"DELETE FROM chunks WHERE first_tick = 241", "hashes for tick 241 are missing", 240},
      {"DELETE FROM chunks WHERE first_tick = 481", "sealed at tick 600", 480},
      {"UPDATE marks SET note = 'fine'", "mark number 1", 600},
      {"UPDATE keyframes SET tick = 151 WHERE tick = 150", "keyframes is damaged", 600}};
  for (const Harm& harm : harms) {
    SCOPED_TRACE(harm.sql);
    const TempFolder scratch;
    std::filesystem::copy(folder / "a.squall", scratch / "b.squall");
    RunSql(scratch / "b.squall", {harm.sql});
    EXPECT_THAT(VerifyFile(scratch / "b.squall"), FailsWith(harm.message));
    const Recovery recovery = Must(RecoverSession(scratch / "b.squall", scratch / "c.squall",
                                                  *Must(OpenBackend({.backend = Backend::kCpu}))));
    EXPECT_EQ(recovery.end_tick, harm.recovered);
    EXPECT_THAT(recovery.damage, testing::Contains(testing::HasSubstr(harm.message)));
    EXPECT_EQ(Must(VerifyFile(scratch / "c.squall")).ticks, harm.recovered + 1);
  }
}

TEST(Stranger, ANewerFormatIsRefusedByName) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  RunSql(folder / "a.squall", {"PRAGMA user_version = 9"});
  EXPECT_THAT(Session::Open(folder / "a.squall"), FailsWith("session format version 9"));
}

TEST(Stranger, NoViewOrTriggerIsRun) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  RunSql(folder / "a.squall",
         {"CREATE TRIGGER trap AFTER INSERT ON marks BEGIN DELETE FROM edits; END"});
  Must(AddMarkToFile(folder / "a.squall", {}));
  EXPECT_EQ(Must(VerifyFile(folder / "a.squall")).verdict, Verdict::kExact);
  RunSql(folder / "a.squall", {"DROP TABLE keyframes",
                               "CREATE VIEW keyframes AS WITH RECURSIVE n(tick) AS (SELECT 1 UNION "
                               "ALL SELECT 1 FROM n) SELECT * FROM n"});
  EXPECT_THAT(Session::Open(folder / "a.squall"),
              FailsWith("table keyframes is missing or altered"));
}

TEST(Stranger, LimitsHoldEvenWithRightChecksums) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  v1::SessionSetup setup = Must(Session::Open(folder / "a.squall"))->setup();
  const auto write = [&] {
    Must(WriteMessage(*Must(Database::Open(folder / "a.squall", Database::Access::kWrite)),
                      kSetupTable, 1, setup));
  };
  const auto model = folder.Write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  (*setup.mutable_scene()->mutable_models())["m"].set_file(model);
  write();
  EXPECT_THAT(VerifyFile(folder / "a.squall"), FailsWith("models.m"));
  setup.mutable_scene()->mutable_volume()->mutable_cells()->set_x(1e6);
  write();
  EXPECT_THAT(Session::Open(folder / "a.squall"), FailsWith("volume.cells"));
  EXPECT_THAT(Decompress(Compress(std::string(2000, 'x')), 1999), FailsWith("allowed size"));
}

TEST(Stranger, AnUnknownEditIsAnError) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  Must(WriteEdit(*Must(Database::Open(folder / "a.squall", Database::Access::kWrite)),
                 {.number = 1, .tick = 100, .edit = EditOf({"ambient.rain=3"})}));
  EXPECT_THAT(VerifyFile(folder / "a.squall"), FailsWith("does not know the edit at tick 100"));
}

}  // namespace
}  // namespace squall
