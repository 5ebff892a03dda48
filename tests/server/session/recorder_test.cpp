#include <future>

#include "common/base/files.h"
#include "server/session/output_file.h"
#include "tests/server/session/sessions.h"

namespace squall {
namespace {

std::vector<std::string> NamesIn(const TempFolder& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder.path()))
    names.push_back(entry.path().filename());
  return names;
}

void AwaitDisk(Recorder& recorder) {
  std::promise<absl::Status> done;
  recorder.WhenDurable([&](const absl::Status& status) { done.set_value(status); });
  Must(done.get_future().get());
}

TEST(Recorder, SealsOneFileThatReadingDoesNotChange) {
  const TempFolder folder;
  const auto file = folder / "a ?b=c%41#.squall";
  RecordSmallSession(file);
  const std::string bytes = Must(ReadFile(file, 1 << 24));
  {
    const Deck deck(file);
    EXPECT_TRUE(deck.session->sealed());
    EXPECT_EQ(deck.session->end_tick(), 600);
    EXPECT_EQ(deck.session->edit_count(), 6);
    EXPECT_EQ(deck.session->marks().at(0).note(), "look'); DROP TABLE marks; --");
    deck.HashAt(600);
    EXPECT_THAT(NamesIn(folder), testing::ElementsAre(file.filename()));
  }
  EXPECT_TRUE(Must(ReadFile(file, 1 << 24)) == bytes);
}

TEST(Recorder, KeepsEditsWhereSqlCanReadThem) {
  const TempFolder folder;
  Lab lab(kSmallScene);
  lab.Record(folder / "a.squall");
  lab.Run(3);
  const std::vector<std::string> assignments = {
      "probes.\"风 \\\"\"={position: [0.1, 1e-7, -3], parent: cart}", "probes.ear="};
  Must(lab.Edit(assignments, true));
  Must(lab.recorder().Seal());
  const auto database = Must(Database::Open(folder / "a.squall", Database::Access::kRead));
  EXPECT_EQ(
      Must(database->QueryText(
          "SELECT tick || author || json_extract(value, '$.parent') FROM edits WHERE part = 0")),
      "3artistcart");
  std::vector<std::string> read;
  Must(Must(Session::Open(folder / "a.squall"))->ReadEdits(0, 3, [&](const RecordedEdit& edit) {
    read.push_back(DescribeEdit(edit.edit));
    EXPECT_TRUE(edit.edit.teleport());
  }));
  EXPECT_THAT(read, testing::ElementsAre(DescribeEdit(EditOf(assignments))));
}

TEST(Recorder, ACopyOfARunningSessionIsWholeOrSaysThatItMayNotBe) {
  const TempFolder folder;
  Lab lab(kSmallScene);
  lab.Record(folder / "a.squall");
  lab.Run(50);
  AwaitDisk(lab.recorder());
  Must(CopySession(folder / "a.squall", folder / "whole.squall"));
  EXPECT_TRUE(Must(Session::Open(folder / "whole.squall"))->sealed());
  EXPECT_EQ(Must(VerifyFile(folder / "whole.squall")).ticks, 51);
  EXPECT_THAT(CheckMayWrite(folder / "a.squall", true), FailsWith("being recorded"));

  EXPECT_EQ(RunCommand({"cp", folder / "a.squall", folder / "raw.squall"}).exit_code, 0);
  EXPECT_THAT(Must(VerifyFile(folder / "raw.squall")).unchecked, testing::ElementsAre(kLacksLog));
  EXPECT_THAT(AddMarkToFile(folder / "raw.squall", {}), FailsWith("without its -wal"));
}

TEST(Recorder, SpreadsItsKeyframesEvenlyWithinTheBudget) {
  const TempFolder folder;
  constexpr size_t kBudget = 30'000;
  Lab lab(kSmallScene);
  lab.Record(folder / "a.squall", {.keyframe_bytes = kBudget});
  for (int i = 0; i < 20; ++i) {
    lab.Run(600);
    AwaitDisk(lab.recorder());
  }
  Must(lab.recorder().Seal());
  const auto database = Must(Database::Open(folder / "a.squall", Database::Access::kRead));
  const uint64_t count = Must(database->QueryNumber("SELECT count(*) FROM keyframes"));
  EXPECT_THAT(Must(database->QueryNumber("SELECT sum(length(data)) FROM keyframes")),
              testing::AllOf(testing::Le(kBudget), testing::Gt(kBudget / 2)));
  EXPECT_LE(Must(database->QueryNumber("SELECT max(gap) FROM (SELECT tick - lag(tick, 1, 0) OVER "
                                       "(ORDER BY tick) AS gap FROM keyframes)")),
            2 * 12'000 / count);
}

TEST(Recorder, MarksAddedAtOnceAllArrive) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  std::vector<std::jthread> markers(6);
  for (std::jthread& marker : markers)
    marker = std::jthread([&] { EXPECT_OK(AddMarkToFile(folder / "a.squall", {})); });
  markers.clear();
  EXPECT_EQ(Must(Session::Open(folder / "a.squall"))->marks().size(), 7);
}

TEST(Recorder, AMarkCanBeAddedToAFinishedSessionThatIsOpen) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  const Deck reader(folder / "a.squall");
  v1::Mark mark;
  mark.set_tick(10);
  mark.set_author("qa");
  mark.mutable_camera()->set_fov(30);
  Must(AddMarkToFile(folder / "a.squall", mark));
  const Deck marked(folder / "a.squall");
  ASSERT_EQ(marked.session->marks().size(), 2);
  EXPECT_EQ(marked.session->marks()[0].SerializeAsString(), mark.SerializeAsString());
  EXPECT_TRUE(marked.session->sealed());
  EXPECT_EQ(reader.HashAt(600), marked.HashAt(600));
  EXPECT_THAT(NamesIn(folder), testing::ElementsAre("a.squall"));
}

}  // namespace
}  // namespace squall
