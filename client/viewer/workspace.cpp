#include "client/viewer/workspace.h"

#include <fstream>
#include <future>
#include <utility>

namespace squall::ui {
namespace {

constexpr std::chrono::seconds kFarewellTime{2};

// A session can be larger than memory, so it goes to a draft piece by piece.
absl::Status CaptureToFile(Connection& connection, const std::string& stage,
                           const std::filesystem::path& file) {
  const std::filesystem::path draft = file.string() + ".part";
  std::ofstream out(draft, std::ios::binary);
  const auto written = [&] {
    return out ? absl::OkStatus() : Unavailable("cannot write {}", file.string());
  };
  v1::CaptureRequest request;
  request.set_stage(stage);
  absl::Status status = connection.Capture(request, [&](std::string_view piece) {
    out.write(piece.data(), static_cast<std::streamsize>(piece.size()));
    return written();
  });
  out.close();
  status.Update(written());
  std::error_code error;
  if (status.ok()) std::filesystem::rename(draft, file, error);
  if (error) status = Unavailable("cannot write {}: {}", file.string(), error.message());
  std::filesystem::remove(draft, error);
  return status;
}

}  // namespace

Workspace::Workspace(std::unique_ptr<Source> source, std::string author, Waker wake,
                     Notices& notices)
    : source_(std::move(source)),
      author_(std::move(author)),
      wake_(std::move(wake)),
      notices_(notices),
      main_(source_->connection(), *assets_, LinkOptions("")),
      calls_(wake_) {}

Workspace::~Workspace() {
  Release(baseline_);
  Release(review_);
  // What is under way gets a moment to finish, but a frozen server cannot hold the window.
  const auto finished = std::make_shared<std::promise<void>>();
  calls_.Post([finished] {
    finished->set_value();
    return Worker::Reply();
  });
  finished->get_future().wait_for(kFarewellTime);
  source_->connection().Cancel();
}

bool Workspace::Poll() {
  bool changed = calls_.Poll();
  const uint64_t revision = main_.scene().view().revision();
  const bool was_healthy = main_.health().ok();
  const bool main_changed = main_.Poll();
  changed |= (main_changed && !reviewing()) || revision != main_.scene().view().revision() ||
             was_healthy != main_.health().ok();
  if (absl::IsUnavailable(main_.health()) && source_->Revive(main_.status().recording())) {
    notices_.Warn("The server stopped, and has been started again from its recording.");
    changed = true;
  }
  const bool was_reviewing = reviewing();
  if (joining_) {
    Release(baseline_);
    Release(review_);
    Watch(review_, *std::exchange(joining_, std::nullopt), /*owned=*/false);
  }
  changed |= PollExtra(review_);
  if (was_reviewing && !reviewing()) baseline_.wanted = false;
  changed |= PollExtra(baseline_);
  return changed;
}

bool Workspace::PollExtra(Extra& extra) {
  if (extra.link == nullptr) return false;
  const bool changed = extra.link->Poll();
  if (absl::IsNotFound(extra.link->health())) {
    notices_.Warn("The playback has been closed.");
    extra.wanted = extra.owned = false;
  }
  if (extra.wanted) return changed;
  Release(extra);
  return true;
}

Link::Options Workspace::LinkOptions(const std::string& stage) const {
  const bool is_private = source_->kind() != Source::Kind::kServer;
  return {stage, author_, subscription_, wake_,
          is_private ? std::filesystem::path() : UserCacheFolder() / "assets"};
}

void Workspace::Subscribe(const v1::Subscription& subscription, double frames_per_second) {
  // Close up, a millimetre shows in hair, and on one machine finer costs nothing.
  const bool is_local = source_->connection().address().starts_with("127.");
  const double precision = is_local ? 0.05 : 1;
  subscription_ = subscription;
  main_.Subscribe(reviewing() ? v1::Subscription() : subscription);
  main_.AskFor(frames_per_second, precision);
  for (Extra* extra : {&review_, &baseline_}) {
    if (extra->link == nullptr) continue;
    extra->link->Subscribe(subscription);
    extra->link->AskFor(frames_per_second, precision);
  }
}

void Workspace::Control(const v1::ControlRequest& request) {
  const v1::StageStatus& status = shown().status();
  if (status.playback() || !(request.has_seek() || request.has_loop() || request.step() < 0)) {
    return shown().Control(request,
                           [this](const absl::Status& result) { notices_.Report(result); });
  }
  v1::ControlRequest first = request;
  if (request.step() < 0) {
    first.clear_step();
    first.set_seek(status.tick() - std::min<uint64_t>(-request.step(), status.tick()));
  }
  Review(first);
}

void Workspace::Review(const v1::ControlRequest& first) {
  if (!review_.wanted) OpenExtra(review_, {}, first);
}

void Workspace::Join(const std::string& stage) {
  joining_ = stage;
  wake_();
}

void Workspace::EndReview() {
  review_.wanted = baseline_.wanted = false;
  wake_();
}

void Workspace::Compare(bool on) {
  if (on && !baseline_.wanted) {
    v1::OpenStageRequest request;
    request.set_stage(shown().stage());
    request.set_in_step(true);
    OpenExtra(baseline_, request, std::nullopt);
  }
  baseline_.wanted = on;
  wake_();
}

void Workspace::OpenExtra(Extra& extra, const v1::OpenStageRequest& request,
                          std::optional<v1::ControlRequest> first) {
  extra.wanted = true;
  Call([this, &extra, request, first = std::move(first),
        number = ++extra.request](Connection& connection) mutable {
    const absl::StatusOr<v1::OpenStageResponse> opened = connection.OpenStage(request);
    absl::Status status = opened.status();
    const std::string stage = opened.ok() ? opened->status().stage() : "";
    if (opened.ok() && first) {
      first->set_stage(stage);
      status = connection.Control(*first).status();
    }
    return [this, &extra, number, status, stage] {
      notices_.Report(status);
      const bool awaited = extra.wanted && number == extra.request;
      if (awaited) Release(extra);
      if (stage.empty()) return;
      awaited ? Watch(extra, stage, /*owned=*/true) : CloseStage(stage);
    };
  });
}

void Workspace::Watch(Extra& extra, const std::string& stage, bool owned) {
  extra.wanted = true;
  extra.owned = owned;
  extra.link = std::make_unique<Link>(source_->connection(), *assets_, LinkOptions(stage));
}

void Workspace::Release(Extra& extra) {
  if (extra.link != nullptr && extra.owned) CloseStage(extra.link->stage());
  extra = {.request = extra.request + 1};
}

void Workspace::CloseStage(const std::string& stage) {
  Call([stage](Connection& connection) {
    v1::CloseStageRequest request;
    request.set_stage(stage);
    connection.CloseStage(request).IgnoreError();  // It may have gone with its server.
    return Worker::Reply();
  });
}

void Workspace::AddMark(v1::Mark mark) {
  v1::AddMarkRequest request;
  request.set_stage(shown().stage());
  mark.set_author(author_);
  *request.mutable_mark() = std::move(mark);
  Call([this, request](Connection& connection) {
    return [this, status = connection.AddMark(request).status()] { notices_.Report(status); };
  });
}

void Workspace::SaveSession(const std::filesystem::path& file) {
  Call([this, file, stage = shown().stage()](Connection& connection) {
    return [this, file, status = CaptureToFile(connection, stage, file)] {
      notices_.Report(status);
      if (status.ok()) notices_.Tell(fmt::format("Saved the session as {}", file.string()));
    };
  });
}

void Workspace::Call(std::function<Worker::Reply(Connection&)> job) {
  calls_.Post([this, job = std::move(job)] { return job(source_->connection()); });
}

}  // namespace squall::ui
