#include "server/service/gate.h"

#include "common/base/status.h"

namespace squall {

absl::Status Caller::CheckStillWelcome() const {
  if (revoked == nullptr || !*revoked) return absl::OkStatus();
  return absl::UnauthenticatedError("the token has been revoked");
}

void Gate::ReadPasses() {
  if (!folder_) return;
  std::map<std::string, Pass> passes;
  for (Grant& grant : folder_->List().value_or(std::vector<Grant>())) {
    Pass& pass = passes[grant.token_hash];
    const auto known = passes_.find(grant.token_hash);
    if (known != passes_.end() && known->second.grant.role == grant.role) {
      pass = passes_.extract(known).mapped();
    }
    pass.grant = std::move(grant);
  }
  for (const auto& [hash, gone] : passes_) *gone.revoked = true;
  passes_ = std::move(passes);
}

absl::StatusOr<Caller> Gate::Admit(std::string_view token, v1::Role needed, std::string address) {
  if (!folder_) return Caller{.address = std::move(address)};
  if (token.empty()) {
    return absl::UnauthenticatedError(
        "this server needs a token: set SQUALL_TOKEN, or use an invitation");
  }
  // Hashes are compared, so the time that takes says nothing of a token.
  const std::string hash = Sha256(token);
  const std::lock_guard lock(mutex_);
  // Its own file is read each time, so that a revoked token fails from that moment.
  const auto is_current = [&](const Grant& known) {
    const std::optional<Grant> now = folder_->Find(known.name);
    return now && now->token_hash == hash && now->role == known.role;
  };
  if (!passes_.contains(hash) || !is_current(passes_.at(hash).grant)) ReadPasses();
  const auto found = passes_.find(hash);
  if (found == passes_.end())
    return absl::UnauthenticatedError("the token is wrong, or has been revoked");
  const Grant& grant = found->second.grant;
  if (grant.role < needed) {
    return absl::PermissionDeniedError(fmt::format("this takes the role {}, and {} has {}",
                                                   RoleWord(needed), grant.name,
                                                   RoleWord(grant.role)));
  }
  return Caller{grant.name, grant.role, std::move(address), found->second.revoked};
}

absl::Status Gate::CountEdit(const Caller& caller) {
  constexpr std::chrono::milliseconds kEach(1), kBurst(1000);
  const SteadyClock::time_point now = SteadyClock::now();
  const std::lock_guard lock(mutex_);
  SteadyClock::time_point& paid = paid_until_[caller.address];
  if (paid >= now + kBurst) {
    return absl::ResourceExhaustedError(
        "a client may make 1,000 edits a second; put several changes in one edit");
  }
  paid = std::max(paid, now) + kEach;
  return absl::OkStatus();
}

void Gate::Refresh() {
  const std::lock_guard lock(mutex_);
  ReadPasses();
  std::erase_if(paid_until_,
                [now = SteadyClock::now()](const auto& entry) { return entry.second < now; });
}

}  // namespace squall
