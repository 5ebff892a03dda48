// An hour of a scene under ten edits a second: what recording it costs, and then using the file.
// Usage: session_bench [MINUTES]

#include <chrono>
#include <cmath>
#include <ctime>
#include <random>

#include "client/link/connection.h"
#include "common/base/text.h"
#include "common/scene/access.h"
#include "pipeline/prepare/prepare.h"
#include "server/compute/backends.h"
#include "server/session/database.h"
#include "server/session/recorder.h"
#include "server/session/verify.h"
#include "tests/support/support.h"

namespace squall {
namespace {

constexpr uint64_t kTicksInMinute = 3600;
const BackendOptions kBackend{.backend = Backend::kCpu, .threads = 1};

// The processor time of this thread alone, which other programs do not disturb.
template <typename Work>
double SecondsOf(Work work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
  };
  const double start = now();
  work();
  return now() - start;
}

v1::Edit DragAt(uint64_t tick) {
  v1::Edit edit;
  *edit.add_changes() = SetChange("motors.wake.strength",
                                  NumberValue(10 + 5 * std::sin(static_cast<double>(tick) / 500)));
  return edit;
}

void Record(const std::filesystem::path& scene_file, const std::filesystem::path& file,
            uint64_t ticks) {
  AssetStore assets;
  const LoadedScene scene = Must(LoadScene(scene_file, assets));
  const auto compute = Must(OpenBackend(kBackend));
  const auto world = Must(World::Create(scene.authored, scene.library, {assets, *compute}));
  const auto recorder =
      Must(Recorder::Create(file, {"bench", scene.authored}, *world, {assets, *compute}, {}));
  double simulating = 0;
  double recording = 0;
  double timing = 0;
  for (uint64_t tick = 0; tick < ticks; ++tick) {
    if (tick % 6 == 0) {
      const v1::Edit edit = DragAt(tick);
      simulating += SecondsOf([&] { Must(world->Apply(edit)); });
      recording += SecondsOf([&] {
        recorder->RecordEdit({.tick = tick, .author = "artist", .edit = edit},
                             [](const absl::Status&) {});
      });
    }
    simulating += SecondsOf([&] { Must(world->Step()); });
    recording += SecondsOf([&] { recorder->RecordTick(*world); });
    timing += SecondsOf([] {});
  }
  Must(recorder->Seal());
  fmt::print("A tick takes {:.0f} us, and recording adds {:.1f}% to its thread\n",
             simulating / ticks * 1e6, 100 * (recording - timing) / (simulating - timing));
}

void MeasureFile(const std::filesystem::path& file) {
  const auto database = Must(Database::Open(file, Database::Access::kRead));
  const uint64_t assets = Must(database->QueryNumber("SELECT sum(length(data)) FROM assets"));
  const uint64_t keyframes = Must(database->QueryNumber("SELECT sum(length(data)) FROM keyframes"));
  fmt::print("The file has {} of assets, {} in {} keyframes, and {} besides\n", FormatBytes(assets),
             FormatBytes(keyframes), Must(database->QueryNumber("SELECT count(*) FROM keyframes")),
             FormatBytes(std::filesystem::file_size(file) - assets - keyframes));
}

void OpenAndSeek(const std::filesystem::path& file) {
  AssetStore assets;
  const auto compute = Must(OpenBackend(kBackend));
  std::unique_ptr<Session> session;
  std::unique_ptr<Player> player;
  const double opening = SecondsOf([&] {
    session = Must(Session::Open(file));
    player = Must(Player::Create(*session, assets, *compute, {}));
  });
  // The slowest seeks end just before a keyframe that follows a wide gap.
  std::vector<uint64_t> targets;
  Must(Must(Database::Open(file, Database::Access::kRead))
           ->Query("SELECT tick - 1 FROM keyframes ORDER BY lag(tick, 1, 0) OVER (ORDER BY tick) - "
                   "tick LIMIT 20",
                   {}, [&](const Row& row) {
                     targets.push_back(row.Number(0));
                     return absl::OkStatus();
                   }));
  std::mt19937_64 random(1);
  while (targets.size() < 100) targets.push_back(random() % session->end_tick());
  double slowest = 0;
  for (const uint64_t tick : targets)
    slowest = std::max(slowest, SecondsOf([&] { Must(player->Seek(tick)); }));
  fmt::print("Opening takes {:.0f} ms, and the slowest of 100 seeks {:.0f} ms\n", opening * 1e3,
             slowest * 1e3);
}

void TimeVerify(const std::filesystem::path& file) {
  AssetStore assets;
  Findings findings;
  const double seconds = SecondsOf([&] {
    findings = Must(Verify(*Must(Session::Open(file)), assets, *Must(OpenBackend(kBackend)), {}));
  });
  fmt::print("It verifies as {}, at {:.0f} times real time on one thread\n",
             VerdictName(findings.verdict), findings.ticks / 60.0 / seconds);
}

void WatchServerMemory(const std::filesystem::path& scene, const std::filesystem::path& file,
                       uint64_t ticks) {
  ChildProcess process =
      Must(ChildProcess::Start({Program("squall-server"), scene, "--record", file, "--listen",
                                "127.0.0.1:0", "--paused", "--backend", "cpu", "--threads", "1"},
                               {}));
  const std::string line = process.ReadLine(std::chrono::seconds(60)).value_or("");
  const auto server = Must(Connection::Open(line.substr(line.rfind(' ') + 1)));
  v1::ControlRequest step;
  step.set_step(60);
  v1::EditRequest edit;
  fmt::print("The server's memory, at each sixth of the way:");
  for (uint64_t tick = 60; tick <= ticks; tick += 60) {
    Must(server->Control(step));
    *edit.mutable_edit() = DragAt(tick);
    Must(server->Edit(edit));
    if (tick % (ticks / 6) == 0)
      fmt::print(" {:.1f}", static_cast<double>(ResidentBytes(process.id())) / (1 << 20));
  }
  fmt::print(" MiB\n");
}

}  // namespace
}  // namespace squall

int main(int argc, char** argv) {
  const auto minutes = static_cast<uint64_t>(
      std::max(squall::ParseNumber(argc > 1 ? argv[1] : "").value_or(60), 1.0));
  const uint64_t ticks = minutes * squall::kTicksInMinute;
  std::filesystem::path scene = squall::SharedPath("scenes/axe.yaml");
  if (!std::filesystem::exists(scene)) scene = squall::ProjectPath("configs/scenes/demo.yaml");
  fmt::print("{} minutes of {}\n", minutes, scene.filename().string());
  const squall::TempFolder folder;
  squall::Record(scene, folder / "a.squall", ticks);
  squall::MeasureFile(folder / "a.squall");
  squall::OpenAndSeek(folder / "a.squall");
  squall::TimeVerify(folder / "a.squall");
  squall::WatchServerMemory(scene, folder / "b.squall", ticks);
}
