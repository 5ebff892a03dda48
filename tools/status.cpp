#include "tools/status.h"

#include "common/base/text.h"
#include "tools/arguments.h"
#include "tools/commands.h"

namespace squall {
namespace {

void AddStageCosts(const v1::StageStatus& stage, Json& stages, std::string& text) {
  const v1::TickCosts& costs = stage.costs();
  Json entry = StatusAsJson(stage);
  entry["tick_us"] = {{"median", costs.median()}, {"most", costs.most()}};
  entry["overruns"] = costs.overruns();
  entry["systems_us"] = Json::object();
  text += StatusAsText(stage);
  text += fmt::format("  a tick on {} takes {:.0f} us, and {:.0f} at most; {}\n ", stage.device(),
                      costs.median(), costs.most(), Counted(costs.overruns(), "overrun"));
  for (const v1::TickCosts::System& system : costs.systems()) {
    entry["systems_us"][system.name()] = system.mean();
    text += fmt::format(" {} {:.0f} us", system.name(), system.mean());
  }
  text += '\n';
  stages.push_back(std::move(entry));
}

void AddClient(const v1::ClientStatus& client, Json& clients, std::string& text) {
  const v1::Pace& pace = client.pace();
  clients.push_back({{"name", client.name()},
                     {"address", client.address()},
                     {"stage", client.stage()},
                     {"frames_per_second", pace.frames_per_second()},
                     {"bytes_per_second", pace.bytes_per_second()},
                     {"round_trip_ms", pace.round_trip_seconds() * 1000},
                     {"thinned", pace.thinned()},
                     {"coarsening", pace.coarsening()}});
  text += fmt::format("  {} at {} on {}: {:.0f} frames and {} a second, round trip {:.1f} ms{}\n",
                      client.name().empty() ? "someone" : Printable(client.name()),
                      client.address(), Printable(client.stage()), pace.frames_per_second(),
                      FormatBytes(static_cast<uint64_t>(pace.bytes_per_second())),
                      pace.round_trip_seconds() * 1000, pace.thinned() ? "; not keeping up" : "");
}

absl::StatusOr<int> ShowStatus(const ServerFlags& flags, bool json) {
  ASSIGN_OR_RETURN(const std::unique_ptr<Connection> server, flags.Connect());
  ASSIGN_OR_RETURN(const v1::GetStatusResponse status, server->GetStatus({}));
  std::string text =
      fmt::format("Squall {} at {}, up for {:.0f} s in {}\n", status.version(), server->address(),
                  status.uptime_seconds(), FormatBytes(status.memory_bytes()));
  Json stages = Json::array(), clients = Json::array();
  for (const v1::StageStatus& stage : status.stages()) {
    if (flags.stage.empty() || flags.stage == stage.stage()) AddStageCosts(stage, stages, text);
  }
  text += Counted(status.clients_size(), "watcher") + '\n';
  for (const v1::ClientStatus& client : status.clients()) AddClient(client, clients, text);
  return Print(json,
               {{"version", status.version()},
                {"uptime_seconds", status.uptime_seconds()},
                {"memory_bytes", status.memory_bytes()},
                {"stages", stages},
                {"clients", clients}},
               text);
}

}  // namespace

Json StatusAsJson(const v1::StageStatus& status) {
  return {{"stage", status.stage()},
          {"playback", status.playback()},
          {"tick", status.tick()},
          {"first_tick", status.first_tick()},
          {"end_tick", status.end_tick()},
          {"paused", status.paused()},
          {"speed", status.speed()},
          {"loop", status.has_loop() ? Json{status.loop().first(), status.loop().last()} : Json()},
          {"in_step_with",
           std::vector<std::string>(status.in_step_with().begin(), status.in_step_with().end())},
          {"recording", status.recording()},
          {"slowed", status.slowed()},
          {"notice", status.notice()},
          {"stepped_by", status.stepped_by()},
          {"problem", status.problem()}};
}

std::string StatusAsText(const v1::StageStatus& status) {
  std::string text = fmt::format("{}: {} at tick {}", status.stage(),
                                 status.playback() ? "playback" : "live", status.tick());
  if (status.playback())
    text += fmt::format(" of {} to {}", status.first_tick(), status.end_tick());
  text += status.paused() ? ", paused" : fmt::format(", playing at {}x", status.speed());
  if (status.has_loop())
    text += fmt::format(", looping {} to {}", status.loop().first(), status.loop().last());
  for (const std::string& other : status.in_step_with()) text += ", in step with " + other;
  if (!status.stepped_by().empty()) text += ", stepped by " + Printable(status.stepped_by());
  if (status.slowed()) text += "; ticks overrun, so time runs slowly";
  if (!status.notice().empty()) text += "; " + Printable(status.notice());
  if (!status.problem().empty()) text += "; " + status.problem();
  return Printable(text) + '\n';
}

void AddStatus(CommandLine& line) {
  auto [command, flags] = Declare(line, kServerCommands, "status",
                                  "Show tick times, overruns, clients and bandwidth", ShowStatus);
  flags.Declare(command);
}

}  // namespace squall
