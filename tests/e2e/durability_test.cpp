#include <sys/resource.h>

#include <future>
#include <random>

#include "tests/e2e/served.h"

namespace squall {
namespace {

std::vector<std::filesystem::path> StateSessions(const Desk& desk) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(desk / "state")) {
    if (entry.path().extension() == ".squall") files.push_back(entry.path());
  }
  return files;
}

// The edit numbered N sets the fan's strength to N / 100.
v1::EditRequest NumberedEdit(uint64_t number) {
  v1::EditRequest request;
  request.set_client_id("stream");
  request.set_sequence(number);
  *request.mutable_edit() =
      EditOf({fmt::format("motors.fan.strength={}", static_cast<double>(number) / 100)});
  return request;
}

std::vector<uint64_t> RecordedNumbers(const Desk& desk, const std::string& file) {
  std::vector<uint64_t> numbers;
  const nlohmann::json info = desk.Json({"info", file});
  for (const auto& edit : info["history"])
    numbers.push_back(std::llround(edit["changes"][0]["value"].get<double>() * 100));
  return numbers;
}

bool CountsFromOne(const std::vector<uint64_t>& numbers) {
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] != i + 1) return false;
  }
  return true;
}

// SQUALL_KILL_ROUNDS=200 makes it thorough.
TEST(Durability, AKilledServerLosesNoAcknowledgedEditAndDoublesNone) {
  const int rounds = std::stoi(EnvironmentVariable("SQUALL_KILL_ROUNDS").value_or("6"));
  const Desk desk;
  std::mt19937 random(11);
  uint64_t acknowledged = 0;
  for (int round = 0; round < rounds; ++round) {
    Served server(desk, round == 0 ? std::vector<std::string>{"scene.yaml", "--record", "a.squall"}
                                   : std::vector<std::string>{"--resume", "a.squall"});
    // It starts with a retry of the edit that was under way, which may have reached the disk.
    std::jthread stream([&] {
      while (server.connection->Edit(NumberedEdit(acknowledged + 1)).ok()) ++acknowledged;
    });
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 150'000));
    server.process.Kill();
    stream.join();

    const std::vector<uint64_t> numbers = RecordedNumbers(desk, "a.squall");
    ASSERT_TRUE(CountsFromOne(numbers)) << "round " << round;
    ASSERT_THAT(numbers.size(), testing::AnyOf(acknowledged, acknowledged + 1));
    ASSERT_EQ(desk.Json({"verify", "a.squall"})["sessions"][0]["verdict"], "exact");
  }
  Served last(desk, {"--resume", "a.squall"});
  Must(last.connection->Edit(NumberedEdit(acknowledged + 1)));
  Must(last.connection->Edit(NumberedEdit(acknowledged + 1)));
  EXPECT_EQ(last.process.Stop(), 0);
  EXPECT_EQ(RecordedNumbers(desk, "a.squall").size(), acknowledged + 1);
  EXPECT_EQ(desk.Json({"verify", "a.squall"})["sessions"][0]["sealed"], true);
}

TEST(Durability, OnAFullDiskItPausesAndRefusesEditsUntilThereIsRoom) {
  const Desk desk;
  Served server(desk, {"scene.yaml", "--record", "a.squall"});
  Must(server.connection->Edit(NumberedEdit(1)));
  // A limit on the size of its files fills the disk for this process alone.
  rlimit room{};
  ASSERT_EQ(prlimit(server.process.id(), RLIMIT_FSIZE, nullptr, &room), 0);
  const rlimit full{1, room.rlim_max};
  ASSERT_EQ(prlimit(server.process.id(), RLIMIT_FSIZE, &full, nullptr), 0);
  auto under_way =
      std::async(std::launch::async, [&] { return server.connection->Edit(NumberedEdit(2)); });

  ASSERT_TRUE(Eventually([&] { return !server.Scene().status().problem().empty(); }));
  const v1::StageStatus stuck = server.Scene().status();
  EXPECT_THAT(stuck.problem(), testing::HasSubstr("the session cannot be written"));
  EXPECT_TRUE(stuck.paused());
  EXPECT_TRUE(absl::IsResourceExhausted(server.Edit({"ambient.speed=20"}).status()));
  EXPECT_EQ(desk.Squall({"verify", "a.squall"}).exit_code, 0);
  EXPECT_EQ(server.Frame().tick(), stuck.tick());

  ASSERT_EQ(prlimit(server.process.id(), RLIMIT_FSIZE, &room, nullptr), 0);
  ASSERT_TRUE(Eventually([&] { return server.Frame().tick() > stuck.tick() + 3; }));
  if (!under_way.get().ok()) Must(server.connection->Edit(NumberedEdit(2)));
  Must(server.connection->Edit(NumberedEdit(3)));
  EXPECT_EQ(server.process.Stop(), 0);
  EXPECT_THAT(RecordedNumbers(desk, "a.squall"), testing::ElementsAre(1, 2, 3));
  EXPECT_EQ(desk.Squall({"verify", "a.squall"}).exit_code, 0);
}

TEST(Durability, WithNoFileItRecordsInTheStateFolderAndResumesFromThere) {
  const Desk desk;
  Served first(desk, {"scene.yaml"});
  Must(first.Edit({"motors.fan.strength=42"}));
  first.process.Kill();
  const Served second(desk, {"--resume"});
  EXPECT_EQ(second.Scene().scene().authored().motors().at("fan").strength(), 42);
  EXPECT_EQ(StateSessions(desk).size(), 1);
}

TEST(Durability, TheStateFolderStaysNearItsBudgetAndEachPartVerifies) {
  const Desk desk;
  Served server(desk, {"scene.yaml", "--paused", "--keep", "1"});
  for (int i = 0; i < 40; ++i) {
    server.Step(3000);
    Must(server.Edit({fmt::format("motors.fan.strength={}", i)}));
  }
  EXPECT_EQ(server.process.Stop(), 0);
  uint64_t bytes = 0;
  for (const auto& file : StateSessions(desk)) {
    bytes += std::filesystem::file_size(file);
    EXPECT_GT(desk.Json({"info", file})["first_tick"], 0);
  }
  EXPECT_THAT(bytes, testing::AllOf(testing::Gt(1 << 18), testing::Lt(5 << 18)));
  EXPECT_EQ(desk.Squall({"verify", "state"}).exit_code, 0);
}

TEST(Durability, ACaptureIsSealedAndCarriesOnInANewProcess) {
  const Desk desk;
  const Served server(desk, {"scene.yaml", "--paused"});
  server.Step(100);
  Must(server.Edit(
      {"motors.gone={kind: omni}", "models.m={builtin: flower}", "instances.i={model: m}"}));
  server.Step(50);
  Must(server.Edit({"motors.gone="}));
  server.Step(330);
  EXPECT_EQ(desk.Json({"capture", "-o", "all.squall", "--server", server.address})["ticks"], 480);
  EXPECT_EQ(desk.Json({"capture", "-o", "end.squall", "--last", "5", "--server",
                       server.address})["first_tick"],
            180);
  EXPECT_EQ(desk.Json({"verify", "all.squall", "end.squall"})["passed"], 2);
  EXPECT_EQ(desk.Json({"replay", "end.squall"})["hash"], Hex(server.Frame().hash()));
}

}  // namespace
}  // namespace squall
