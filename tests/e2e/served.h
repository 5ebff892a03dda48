// A real server in a process of its own, and the `squall` command beside it.
#pragma once

#include <nlohmann/json.hpp>
#include <thread>

#include "client/link/connection.h"
#include "common/scene/value.h"
#include "tests/support/edits.h"

namespace squall {

inline constexpr std::string_view kServedScene = R"(
ambient: {speed: 4}
volume: {cells: [8, 4, 8], center: [0, 2, 0]}
motors: {fan: {position: [-2, 1, 0], strength: 5}}
probes: {ear: {position: [0, 1, 0]}}
)";

template <typename Condition>
bool Eventually(Condition holds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
  while (!holds()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

// A working folder that also holds the user's state and cache.
class Desk : public TempFolder {
 public:
  Desk() { Write("scene.yaml", kServedScene); }

  ChildProcess::Options Options() const {
    return {.folder = path(),
            .environment = {"XDG_STATE_HOME=" + (path() / "state").string(),
                            "XDG_CACHE_HOME=" + (path() / "cache").string()}};
  }

  Finished Squall(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), Program("squall"));
    return RunCommand(arguments, Options());
  }

  // It must exit with `exit_code`.
  nlohmann::json Json(std::vector<std::string> arguments, int exit_code = 0) const {
    arguments.emplace_back("--json");
    const Finished finished = Squall(arguments);
    if (finished.exit_code != exit_code) throw std::runtime_error(finished.out + finished.err);
    return nlohmann::json::parse(finished.out);
  }
};

inline std::string VerdictOf(const Desk& desk, const std::string& session) {
  return desk.Json({"verify", session})["sessions"][0]["verdict"];
}

class Served {
 public:
  Served(const Desk& desk, std::vector<std::string> arguments, const Credentials& credentials = {})
      : process(Start(desk, std::move(arguments))) {
    const std::string line = process.ReadLine(std::chrono::seconds(60)).value_or("");
    if (!line.starts_with("listening on ")) throw std::runtime_error("the server did not start");
    address = line.substr(line.rfind(' ') + 1);
    connection = Must(Connection::Open(address, credentials));
  }

  absl::StatusOr<v1::EditResponse> Edit(const std::vector<std::string>& assignments,
                                        const std::string& playback = "") const {
    v1::EditRequest request;
    *request.mutable_edit() = EditOf(assignments);
    request.set_stage(playback);
    request.set_what_if(!playback.empty());
    return connection->Edit(request);
  }

  template <typename Fill>
  v1::StageStatus Control(const std::string& stage, Fill fill) const {
    v1::ControlRequest request;
    request.set_stage(stage);
    fill(request);
    return Must(connection->Control(request)).status();
  }

  v1::StageStatus Step(int ticks, const std::string& stage = "") const {
    return Control(stage, [&](v1::ControlRequest& request) { request.set_step(ticks); });
  }
  v1::StageStatus Seek(uint64_t tick, const std::string& stage) const {
    return Control(stage, [&](v1::ControlRequest& request) { request.set_seek(tick); });
  }

  v1::Frame Frame(const std::string& stage = "") const {
    v1::GetFrameRequest request;
    request.set_stage(stage);
    return Must(connection->GetFrame(request)).frame();
  }

  v1::GetSceneResponse Scene(const std::string& stage = "") const {
    v1::GetSceneRequest request;
    request.set_stage(stage);
    return Must(connection->GetScene(request));
  }

  Value Get(const std::string& path, const std::string& stage = "") const {
    v1::GetValueRequest request;
    request.set_stage(stage);
    request.set_path(path);
    return connection->GetValue(request).value_or(v1::GetValueResponse()).value();
  }

  ChildProcess process;
  std::string address;
  std::unique_ptr<Connection> connection;

 private:
  static ChildProcess Start(const Desk& desk, std::vector<std::string> arguments) {
    if (std::ranges::count(arguments, "--listen") == 0)
      arguments.insert(arguments.begin(), {"--listen", "127.0.0.1:0"});
    // Another build can stand in, such as one under a sanitizer.
    const std::string server =
        EnvironmentVariable("SQUALL_TEST_SERVER").value_or(Program("squall-server"));
    arguments.insert(arguments.begin(), {server, "--backend", "cpu", "--threads", "1"});
    return Must(ChildProcess::Start(arguments, desk.Options()));
  }
};

inline std::string Hex(uint64_t hash) { return fmt::format("{:016x}", hash); }

}  // namespace squall
