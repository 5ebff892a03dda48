#include "client/viewer/kiosk.h"

namespace squall::ui {
namespace {

constexpr std::chrono::seconds kKioskRetryTime{2};

}  // namespace

void Kiosk::Tend(Shell& shell) {
  const auto now = std::chrono::steady_clock::now();
  if (shell.opening()) next_try_ = now + kKioskRetryTime;
  Shell::Scope* const scope = shell.scope();
  if ((scope != nullptr && !Play(scope->workspace)) || now < next_try_) return;
  shell.Open(sources_[next_++ % sources_.size()]);
}

bool Kiosk::Play(Workspace& workspace) {
  Link& link = workspace.main();
  const v1::StageStatus& status = link.status();
  if (!link.health().ok()) return true;
  // Others may be watching a server's own playback, so only ours is steered.
  if (workspace.source().kind() != Source::Kind::kSession) return false;
  if (phase_ == Phase::kNew && link.missing_assets() == 0) {
    phase_ = Phase::kRewinding;
    v1::ControlRequest request;
    request.set_seek(status.first_tick());
    request.set_paused(false);
    link.Control(request, [this](const absl::Status&) { phase_ = Phase::kPlaying; });
  }
  if (phase_ == Phase::kPlaying && status.tick() >= status.end_tick()) phase_ = Phase::kOver;
  return phase_ == Phase::kOver;
}

}  // namespace squall::ui
