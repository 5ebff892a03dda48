// How long an edit takes to show, for a crowd of clients and over a thin link; and what a game
// costs on disk. The argument is how many seconds the thin link runs for: 300 if not given.

#include <list>
#include <mutex>

#include "client/link/unpacker.h"
#include "common/base/files.h"
#include "tests/e2e/relay.h"
#include "tests/e2e/scripted_game.h"
#include "tests/e2e/served.h"

namespace squall {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
constexpr double kTickSeconds = 1.0 / 60;

double SecondsSince(Clock::time_point then) {
  return std::chrono::duration<double>(Clock::now() - then).count();
}

// Drags a probe of its own along X, a metre for each edit, so that frames say which they show.
class Dragger {
 public:
  Dragger(const std::string& address, std::string probe)
      : probe_(std::move(probe)),
        connection_(Must(Connection::Open(address))),
        thread_([this](const std::stop_token& stop) { Drag(stop); }) {}

  const std::string& probe() const { return probe_; }
  Clock::time_point SentAt(size_t edit) const {
    const std::lock_guard lock(mutex_);
    return sent_[edit];
  }

 private:
  void Drag(const std::stop_token& stop) {
    v1::EditRequest request;
    for (int edit = 0; !stop.stop_requested(); ++edit) {
      *request.mutable_edit() =
          EditOf({fmt::format("probes.{}={{position: [{}, 0, 0]}}", probe_, edit),
                  fmt::format("motors.wake.strength={}", 5 + edit % 20)});
      const Clock::time_point now = Clock::now();
      {
        const std::lock_guard lock(mutex_);
        sent_.push_back(now);
      }
      Must(connection_->Edit(request));
      std::this_thread::sleep_until(now + 13ms);  // Out of step with the ticks.
    }
  }

  const std::string probe_;
  const std::unique_ptr<Connection> connection_;
  mutable std::mutex mutex_;
  std::vector<Clock::time_point> sent_;
  std::jthread thread_;
};

struct Seen {
  std::vector<double> delays;  // From each edit's sending to the first frame that showed it.
  std::set<uint64_t> ticks;
  v1::Pace pace;
};

// Watches one slice, the probes and the instances. The first second is not counted.
Seen Watch(const std::string& address, double frames_per_second, const std::list<Dragger>& draggers,
           double seconds) {
  const auto connection = Must(Connection::Open(address));
  const auto stream = connection->Watch();
  v1::WatchRequest request;
  request.set_window(64);
  request.mutable_options()->set_packed(true);
  request.mutable_options()->set_frames_per_second(frames_per_second);
  request.mutable_subscription()->set_probes(true);
  request.mutable_subscription()->set_instances(true);
  request.mutable_subscription()->add_slices()->set_position(3);
  stream->Write(request);
  Seen seen;
  Unpacker unpacker;
  std::map<std::string, size_t> next_edit;
  for (const Clock::time_point start = Clock::now(); SecondsSince(start) < 1 + seconds;) {
    v1::Update update = Must(stream->Read());
    Must(unpacker.Unpack(update));
    const bool counts = SecondsSince(start) > 1 && update.has_frame();
    if (counts) seen.ticks.insert(update.frame().tick());
    for (const v1::ProbeState& probe : update.frame().probes()) {
      const auto dragger = std::ranges::find(draggers, probe.name(), &Dragger::probe);
      if (dragger == draggers.end()) continue;
      for (size_t& edit = next_edit[probe.name()];
           static_cast<double>(edit) < probe.position().x() + 0.5; ++edit) {
        if (counts) seen.delays.push_back(SecondsSince(dragger->SentAt(edit)));
      }
    }
    seen.pace = update.pace();
    request.Clear();
    request.set_acknowledged(update.number());
    stream->Write(request);
  }
  return seen;
}

std::string InTicks(std::vector<double> delays, double less = 0) {
  std::sort(delays.begin(), delays.end());
  const auto at = [&](size_t percent) {
    return (delays[(delays.size() - 1) * percent / 100] - less) / kTickSeconds;
  };
  return fmt::format("median {:.2f} ticks, 99th percentile {:.2f}", at(50), at(99));
}

void TimeCrowd(std::string_view title, const Served& server) {
  constexpr int kSeconds = 15;
  static int round = 0;
  std::list<Dragger> draggers;
  for (int i = 0; i < 4; ++i)
    draggers.emplace_back(server.address, fmt::format("drag_{}_{}", round, i));
  ++round;
  std::vector<Seen> seen(32);
  {
    std::vector<std::jthread> watchers;
    watchers.reserve(seen.size());
    for (Seen& own : seen)
      watchers.emplace_back(
          [&, out = &own] { *out = Watch(server.address, 0, draggers, kSeconds); });
  }
  std::vector<double> delays;
  double fewest = 1;
  for (const Seen& own : seen) {
    delays.insert(delays.end(), own.delays.begin(), own.delays.end());
    fewest =
        std::min(fewest, static_cast<double>(own.ticks.size()) /
                             static_cast<double>(*own.ticks.rbegin() - *own.ticks.begin() + 1));
  }
  fmt::print(
      "{}: {}; {:.1f} ticks a second, of which each client has {:.1f}% or more; {:.0f} MiB\n",
      title, InTicks(delays),
      static_cast<double>(*seen[0].ticks.rbegin() - *seen[0].ticks.begin()) / kSeconds,
      100 * fewest, static_cast<double>(ResidentBytes(server.process.id())) / (1 << 20));
}

void TimeCrowdAmongBadClients(const Served& server) {
  Relay doomed_link(server.address, {});
  v1::WatchRequest greedy;
  greedy.mutable_subscription()->set_volume(true);
  const auto doomed = Must(Connection::Open(doomed_link.address()));
  const auto killed = doomed->Watch();
  killed->Write(greedy);
  const auto frozen = server.connection->Watch();
  frozen->Write(greedy);
  Must(killed->Read());
  doomed_link.Cut();

  const Relay own_socket(server.address, {});
  const auto flooder = Must(Connection::Open(own_socket.address()));
  std::vector<std::jthread> flood(4);
  for (std::jthread& thread : flood) {
    thread = std::jthread([&](const std::stop_token& stop) {
      v1::EditRequest request;
      *request.mutable_edit() = EditOf({"ambient.gust.size=21"});
      while (!stop.stop_requested()) flooder->Edit(request).IgnoreError();
    });
  }
  TimeCrowd("With a frozen, a killed and a flooding client too", server);
}

void TimeThinLink(double seconds) {
  constexpr double kRoundTrip = 0.1;
  const Desk desk;
  desk.Write("wood.yaml", R"(
ambient: {speed: strong, gust: {amount: 0.6}}
actors: {axe: {loop: true, keys: [{at: 0, position: [-12, 3, 0]}, {at: 1, position: [12, 3, 0]}, {at: 2, position: [-12, 3, 0]}]}}
motors: {wake: {kind: wake, parent: axe, radius: 1.5}}
models: {tree: {builtin: conifer}}
scatter: {wood: {model: tree, count: 1000, width: 120, depth: 120}})");
  const Served server(desk, {"wood.yaml"});
  const Relay relay(server.address, {100ms, 5e6});
  std::list<Dragger> draggers;
  draggers.emplace_back(relay.address(), "drag");
  const Seen seen = Watch(relay.address(), 30, draggers, seconds);
  const auto fifth = std::ssize(seen.delays) / 5;
  fmt::print(
      "1,000 instances and a slice over 100 ms and 5 Mbit/s, beyond the round trip:\n"
      "  first fifth: {}\n  last fifth: {}\n  {:.1f} frames a second, {:.2f} Mbit/s, to {} mm\n",
      InTicks({seen.delays.begin(), seen.delays.begin() + fifth}, kRoundTrip),
      InTicks({seen.delays.end() - fifth, seen.delays.end()}, kRoundTrip),
      static_cast<double>(seen.ticks.size()) / seconds,
      8e-6 * static_cast<double>(relay.bytes_to_clients()) / (seconds + 1), seen.pace.coarsening());
}

void MeasureGame() {
  constexpr double kSeconds = 60;
  const Desk desk;
  Served server(desk, {"scene.yaml", "--record", "a.squall", "--paused"});
  v1::GameSetup setup;
  setup.set_steps(true);
  ScriptedGame game(server.address, setup);
  double time = 0;
  while (time < kSeconds) {
    v1::GameFrame frame;
    frame.set_time(time);
    ScriptedGame::AddCrowd(frame, time == 0);
    Must(game.Play(frame));
    time += game.NextFrameSeconds();
  }
  server.process.Stop();
  fmt::print("A game with 50 actors of 60 joints records {:.0f} MiB an hour, and verifies as {}\n",
             static_cast<double>(std::filesystem::file_size(desk / "a.squall")) / (1 << 20) * 3600 /
                 kSeconds,
             VerdictOf(desk, "a.squall"));
}

// No particle dies here, so one that leaves the frames has flickered. The pace has 10 s to settle.
void WatchParticlesOverThinLink() {
  constexpr double kSettling = 10, kSeconds = 15;
  const Desk desk;
  desk.Write("snow.yaml", R"(
ambient: {speed: strong, gust: {amount: 0.6}}
emitters: {a: {rate: 0, burst: 100000, lifetime: 0, shape: box, extent: 30, turbulence: {calm: 1, windy: 1}}})");
  const Served server(desk, {"snow.yaml"});
  const Relay link(server.address, {100ms, 20e6});
  const auto connection = Must(Connection::Open(link.address()));
  const auto stream = connection->Watch();
  v1::WatchRequest request;
  request.set_window(8);
  request.mutable_options()->set_packed(true);
  request.mutable_options()->set_frames_per_second(30);
  request.mutable_subscription()->set_emitters(true);
  request.mutable_subscription()->set_particles(100'000);
  stream->Write(request);
  Unpacker unpacker;
  std::vector<float> shown;
  int frames = 0, changes = 0;
  for (const Clock::time_point start = Clock::now(); SecondsSince(start) < kSettling + kSeconds;) {
    v1::Update update = Must(stream->Read());
    Must(unpacker.Unpack(update));
    for (const v1::EmitterState& emitter : update.frame().emitters()) {
      const auto& ids = emitter.particles().ids();
      if (SecondsSince(start) > kSettling) {
        ++frames;
        changes += !std::ranges::equal(ids, shown);
      }
      shown.assign(ids.begin(), ids.end());
    }
    request.Clear();
    request.set_acknowledged(update.number());
    stream->Write(request);
  }
  fmt::print(
      "100,000 particles over 20 Mbit/s: {} shown, at {:.1f} frames a second; which ones changed "
      "{} times in {} s\n",
      shown.size(), frames / kSeconds, changes, kSeconds);
}

void TimeLoopback() {
  std::filesystem::path scene = SharedPath("scenes/axe.yaml");
  if (!std::filesystem::exists(scene)) scene = ProjectPath("configs/scenes/demo.yaml");
  const Desk desk;
  const Served server(desk, {scene});
  TimeCrowd(fmt::format("32 watch {} and 4 drag", scene.filename().string()), server);
  TimeCrowdAmongBadClients(server);
}

}  // namespace
}  // namespace squall

int main(int argc, char** argv) {
  squall::WatchParticlesOverThinLink();
  squall::TimeLoopback();
  squall::TimeThinLink(std::max(squall::ParseNumber(argc > 1 ? argv[1] : "").value_or(300), 5.0));
  squall::MeasureGame();
}
