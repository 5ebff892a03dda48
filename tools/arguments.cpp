#include "tools/arguments.h"

#include <spdlog/spdlog.h>

#include <cmath>

#include "common/base/os.h"
#include "common/base/text.h"
#include "pipeline/prepare/prepare.h"

namespace squall {

absl::StatusOr<v1::Edit> ParseAssignments(const std::vector<std::string>& assignments) {
  v1::Edit edit;
  for (const std::string& assignment : assignments) {
    if (!IsUtf8(assignment)) return BadInput("a PATH=VALUE is not UTF-8 text");
    ASSIGN_OR_RETURN(*edit.add_changes(), ParseAssignment(assignment));
  }
  return edit;
}

absl::StatusOr<uint64_t> ParseMoment(const std::string& text, uint32_t tick_rate,
                                     double start_time) {
  const bool in_seconds = text.ends_with('s');
  std::optional<double> tick =
      ParseNumber(std::string_view(text).substr(0, text.size() - (in_seconds ? 1 : 0)));
  if (tick && in_seconds) tick = std::floor((*tick - start_time) * tick_rate + 0.5);
  if (!tick || *tick < 0 || *tick > kMostTicks || *tick != std::floor(*tick)) {
    return BadInput("{} is not a moment; give a tick such as 150, or a time such as 2.5s",
                    Quote(text));
  }
  return static_cast<uint64_t>(*tick);
}

absl::StatusOr<uint64_t> ParseMoment(const std::string& text, const Session& session,
                                     uint64_t otherwise) {
  if (text.empty()) return otherwise;
  ASSIGN_OR_RETURN(const uint64_t tick,
                   ParseMoment(text, session.tick_rate(), session.start_time()));
  if (tick < session.first_tick() || tick > session.end_tick()) {
    return BadInput("tick {} is not in the session, which has {} to {}", tick, session.first_tick(),
                    session.end_tick());
  }
  return tick;
}

absl::StatusOr<std::unique_ptr<Session>> OpenSession(const std::string& file) {
  ASSIGN_OR_RETURN(std::unique_ptr<Session> session, Session::Open(file));
  if (!session->sealed()) {
    spdlog::warn(
        "{} is not sealed, so it may be incomplete; `squall capture` takes a whole copy from a "
        "running server",
        file);
  }
  return session;
}

absl::StatusOr<Substitute> LoadSubstitute(const std::string& against, const Session& session,
                                          AssetStore& assets) {
  std::filesystem::path file = against;
  std::error_code error;
  if (std::filesystem::is_directory(file, error))
    file /= std::filesystem::path(session.setup().name()).filename();
  ASSIGN_OR_RETURN(LoadedScene scene, LoadScene(file, assets));
  const auto prepare = [&assets, library = scene.library](const v1::Scene& before, v1::Edit& edit) {
    return PrepareEdit(before, library, {}, assets, edit);
  };
  return Substitute{std::move(scene.authored), std::move(scene.library), prepare};
}

void ServerFlags::Declare(Command& command) {
  command.Text("--server HOST:PORT", address,
               fmt::format("The server, or an invitation; $SQUALL_SERVER or {} if not given",
                           kDefaultAddress));
  command.Text("--ca FILE", ca_file,
               "The certificate of a server with access control; the token is $SQUALL_TOKEN");
  command.Text("--stage NAME", stage, "One of its stages; the main one if not given");
}

absl::StatusOr<std::unique_ptr<Connection>> ServerFlags::Connect() const {
  return Connection::Open(address.empty() ? DefaultServer() : address,
                          Credentials::FromEnvironment(ca_file));
}

absl::StatusOr<Clock> ClockOf(Connection& server, const std::string& stage) {
  v1::GetValueRequest request;
  request.set_stage(stage);
  request.set_path("tick_rate");
  ASSIGN_OR_RETURN(const v1::GetValueResponse rate, server.GetValue(request));
  request.set_path("start_time");
  ASSIGN_OR_RETURN(const v1::GetValueResponse start, server.GetValue(request));
  return Clock{.tick_rate = static_cast<uint32_t>(rate.value().number_value()),
               .start_time = start.value().number_value()};
}

std::string AuthorOr(const std::string& author) { return author.empty() ? UserName() : author; }

}  // namespace squall
