#include "server/service/drive_call.h"

#include <deque>
#include <mutex>
#include <optional>

#include "server/service/grpc_status.h"
#include "server/service/live_stage.h"

namespace squall {
namespace {

// A game that sends faster than it is answered, or reads no answers, is held back by the transport.
constexpr size_t kMostUnanswered = 32;

class DriveCall final : public DriveReactor, public std::enable_shared_from_this<DriveCall> {
 public:
  DriveCall(Stages& stages, Caller caller) : stages_(stages), caller_(std::move(caller)) {}

  void Start() {
    self_ = shared_from_this();
    StartRead(&request_);
  }

  void OnReadDone(bool ok) override {
    const absl::Status status = ok ? TakeRequest() : absl::OkStatus();
    const std::lock_guard lock(mutex_);
    reading_ = false;
    has_said_all_ = !ok;
    status.ok() ? CarryOn() : EndLocked(status);
  }

  void OnWriteDone(bool ok) override {
    const std::lock_guard lock(mutex_);
    answers_.pop_front();
    --unanswered_;
    writing_ = false;
    ok ? CarryOn() : EndLocked(absl::CancelledError("the game has gone"));
  }

  void OnCancel() override { End(absl::CancelledError("the game has gone")); }

  void OnDone() override {
    if (game_ != nullptr) stage_->Dismiss(std::exchange(game_, nullptr));
    stage_ = nullptr;
    const std::shared_ptr<DriveCall> last = std::move(self_);
  }

 private:
  // The stage may answer after the call has ended.
  template <typename Argument>
  std::function<void(Argument)> WhileOpen(void (DriveCall::*method)(Argument)) {
    return [weak = weak_from_this(), method](Argument argument) {
      if (const std::shared_ptr<DriveCall> call = weak.lock())
        ((*call).*method)(std::forward<Argument>(argument));
    };
  }

  absl::Status Join(v1::GameSetup setup) {
    ASSIGN_OR_RETURN(const GameSpace space, GameSpace::Of(setup));
    if (!(setup.delay() >= 0 && setup.delay() <= 1))
      return BadInput("delay must be between 0 and 1 s");
    if (setup.name().size() > 256) return BadInput("a game's name has at most 256 bytes");
    setup.set_name(caller_.NameOr(setup.name().empty() ? "game" : setup.name()));
    ASSIGN_OR_RETURN(const std::shared_ptr<Stage> main, stages_.Find(""));
    stage_ = std::dynamic_pointer_cast<LiveStage>(main);
    if (stage_ == nullptr) return absl::FailedPreconditionError("a game cannot drive a playback");
    reader_.emplace(space);
    game_ = std::make_shared<Game>(
        setup, space,
        Game::Line{WhileOpen(&DriveCall::Answer), WhileOpen(&DriveCall::End),
                   [caller = caller_] { return caller.CheckStillWelcome(); }});
    stage_->Join(game_, WhileOpen(&DriveCall::End));
    return absl::OkStatus();
  }

  absl::Status TakeRequest() {
    RETURN_IF_ERROR(caller_.CheckStillWelcome());
    if (game_ == nullptr) {
      RETURN_IF_ERROR(Join(request_.setup()));
    } else if (request_.has_setup()) {
      return BadInput("only the first request has a setup");
    }
    if (!request_.has_frame() || !reader_) return absl::OkStatus();
    ASSIGN_OR_RETURN(CheckedFrame frame, reader_->Read(request_.frame()));
    {
      const std::lock_guard lock(mutex_);
      ++unanswered_;
    }
    stage_->Hear(game_, std::move(frame), WhileOpen(&DriveCall::End));
    return absl::OkStatus();
  }

  // The stage's thread calls this. Starting a write only queues it.
  void Answer(v1::DriveResponse response) {
    const std::lock_guard lock(mutex_);
    answers_.push_back(std::move(response));
    CarryOn();
  }

  void End(const absl::Status& reason) {
    const std::lock_guard lock(mutex_);
    EndLocked(reason);
  }

  void EndLocked(const absl::Status& reason) {
    if (!std::exchange(ended_, true)) Finish(ToGrpc(reason));
  }

  void CarryOn() {
    if (ended_) return;
    if (!answers_.empty() && !std::exchange(writing_, true)) StartWrite(&answers_.front());
    if (has_said_all_) {
      if (unanswered_ > 0) return;
      // So that whoever sees the call end finds the game gone.
      if (game_ != nullptr) stage_->Dismiss(game_);
      EndLocked(absl::OkStatus());
    } else if (unanswered_ < kMostUnanswered && !std::exchange(reading_, true)) {
      StartRead(&request_);
    }
  }

  Stages& stages_;
  const Caller caller_;
  std::shared_ptr<DriveCall> self_;  // Until gRPC is done with it.

  // These go with the read that is under way.
  v1::DriveRequest request_;
  std::shared_ptr<LiveStage> stage_;
  std::shared_ptr<Game> game_;
  std::optional<FrameReader> reader_;

  std::mutex mutex_;
  std::deque<v1::DriveResponse> answers_;
  size_t unanswered_ = 0;
  bool reading_ = true;
  bool writing_ = false;
  bool has_said_all_ = false;
  bool ended_ = false;
};

}  // namespace

DriveReactor* StartDriveCall(Stages& stages, Caller caller) {
  const auto call = std::make_shared<DriveCall>(stages, std::move(caller));
  call->Start();
  return call.get();
}

}  // namespace squall
