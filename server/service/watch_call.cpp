#include "server/service/watch_call.h"

#include <grpcpp/grpcpp.h>

#include "server/service/grpc_status.h"
#include "server/service/throttle.h"

namespace squall {
namespace {

constexpr int kMostWatchers = 64;
constexpr size_t kLargestWholeUpdate = size_t{1} << 20;

absl::Status CheckOptions(const v1::StreamOptions& options) {
  const double rate = options.frames_per_second();
  if (!(rate == 0 || (rate >= 0.01 && rate <= 1000))) {
    return BadInput("frames_per_second is {}; it must be 0, or between 0.01 and 1000", rate);
  }
  if (options.has_precision() && !(options.precision() >= 0.01 && options.precision() <= 100)) {
    return BadInput("precision is {}; it must be between 0.01 and 100 mm", options.precision());
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::Person> PersonOf(v1::Person person, const Caller& caller) {
  constexpr int kMostSelected = 64;
  constexpr size_t kMostBytes = 32 << 10;
  person.set_name(caller.NameOr(person.name()));
  if (const int spare = person.selection_size() - kMostSelected; spare > 0) {
    person.mutable_selection()->DeleteSubrange(kMostSelected, spare);
  }
  if (std::max(person.id().size(), person.name().size()) > 256 ||
      person.ByteSizeLong() > kMostBytes) {
    return BadInput("a person's id and name have at most 256 bytes each, and all of it 32 KiB");
  }
  return person;
}

class WatchCall final : public WatchReactor, public Watcher {
 public:
  WatchCall(Stages& stages, Caller caller, std::atomic<int>& watching)
      : stages_(stages), caller_(std::move(caller)), watching_(watching) {}

  void Start(std::shared_ptr<WatchCall> self) {
    self_ = std::move(self);
    if (++watching_ > kMostWatchers)
      return End(absl::ResourceExhaustedError("64 clients are already watching"));
    StartRead(&request_);
  }

  Wish wish() const override {
    const std::lock_guard lock(mutex_);
    return {subscription_, options_.frames_per_second()};
  }

  std::optional<v1::Person> presence() const override {
    const std::lock_guard lock(mutex_);
    return person_;
  }

  v1::ClientStatus Describe() override {
    const std::lock_guard lock(mutex_);
    v1::ClientStatus status;
    status.set_name(person_ ? person_->name() : caller_.name);
    status.set_address(caller_.address);
    *status.mutable_pace() = throttle_.PaceAt(SteadyClock::now());
    return status;
  }

  void Offer(Edition& edition) override {
    if (const absl::Status welcome = caller_.CheckStillWelcome(); !welcome.ok())
      return End(welcome);
    const std::lock_guard lock(mutex_);
    if (ended_ || !edition.Heeds(wish_)) return;
    const bool frame_is_due = IsDue(edition);
    if (!frame_is_due && edition.people_number() == people_sent_) return;
    if (writing_ || !throttle_.HasRoom()) {
      if (frame_is_due) Wait(edition.status());
      return;
    }
    const SteadyClock::time_point now = SteadyClock::now();
    v1::Update& update = *response_.mutable_update();
    update.Clear();
    update.set_number(throttle_.Send(now));
    *update.mutable_pace() = throttle_.PaceAt(now);
    if (frame_is_due) AddFrame(edition, update);
    if (std::exchange(people_sent_, edition.people_number()) != edition.people_number()) {
      *update.mutable_people() = edition.people();
    }
    const size_t bytes = update.ByteSizeLong();
    throttle_.CountSent(bytes, frame_is_due);
    writing_ = true;
    if (bytes <= kLargestWholeUpdate) return StartWrite(&response_);
    large_ = update.SerializeAsString();
    large_sent_ = 0;
    WritePiece();
  }

  void End(const absl::Status& reason) override {
    const std::lock_guard lock(mutex_);
    if (!std::exchange(ended_, true)) Finish(ToGrpc(reason));
  }

  void OnReadDone(bool ok) override {
    // A client that has no more to say may still listen.
    if (!ok) {
      if (feed() == nullptr) End(BadInput("Watch needs a first request"));
      return;
    }
    if (const absl::Status status = TakeRequest(); !status.ok()) return End(status);
    const std::lock_guard lock(mutex_);
    if (!ended_) StartRead(&request_);
  }

  void OnWriteDone(bool ok) override {
    if (!ok) return End(absl::CancelledError("the client has gone"));
    const std::lock_guard lock(mutex_);
    if (ended_) return;
    if (large_sent_ < large_.size()) return WritePiece();
    large_ = {};
    writing_ = false;
    feed_->Retry();
  }

  void OnCancel() override { End(absl::CancelledError("the client has gone")); }

  void OnDone() override {
    if (const std::shared_ptr<Feed> feed = std::exchange(feed_, nullptr)) feed->Remove(this);
    --watching_;
    const std::shared_ptr<WatchCall> last = std::move(self_);
  }

 private:
  std::shared_ptr<Feed> feed() const {
    const std::lock_guard lock(mutex_);
    return feed_;
  }

  uint64_t SlotOf(const v1::StageStatus& status, uint64_t tick) const {
    return FrameSlot(status, tick, options_.frames_per_second());
  }

  bool IsDue(const Edition& edition) const {
    if (edition.number() == edition_sent_) return false;
    const v1::StageStatus& status = edition.status();
    return wish_answered_ != wish_ || status.tick() == tick_sent_ ||
           SlotOf(status, status.tick()) != SlotOf(status, tick_sent_);
  }

  void Wait(const v1::StageStatus& status) {
    const uint64_t slot = SlotOf(status, status.tick());
    if (!throttle_.HasRoom()) throttle_.NoteWait();
    if (waiting_slot_ && *waiting_slot_ != slot) throttle_.NoteMiss();
    waiting_slot_ = slot;
  }

  void AddFrame(Edition& edition, v1::Update& update) {
    *update.mutable_status() = edition.status();
    edition_sent_ = edition.number();
    tick_sent_ = edition.status().tick();
    wish_answered_ = wish_;
    waiting_slot_.reset();
    v1::Subscription wanted = subscription_;
    throttle_.NoteParticles(
        std::min(edition.particles(), wanted.emitters() ? wanted.particles() : 0));
    if (const uint32_t most = update.pace().most_particles(); most != 0)
      wanted.set_particles(std::min(most, wanted.particles()));
    if (options_.packed()) {
      const double precision = options_.has_precision() ? options_.precision() : 1;
      *update.mutable_packed_frame() =
          edition.Pack(wanted, static_cast<float>(precision * update.pace().coarsening()), memory_);
    } else {
      *update.mutable_frame() = edition.FrameFor(wanted);
    }

    const uint64_t revision = edition.scene().revision();
    if (options_.frames_only() || revision == scene_revision_) return;
    const uint64_t known = std::exchange(scene_revision_, revision);
    if (auto patch = options_.packed() ? edition.PatchFrom(known) : std::nullopt) {
      *update.mutable_scene_patch() = *std::move(patch);
    } else {
      *update.mutable_scene() = edition.scene();
    }
  }

  absl::Status TakeRequest() {
    RETURN_IF_ERROR(CheckSubscription(request_.subscription()));
    RETURN_IF_ERROR(CheckOptions(request_.options()));
    ASSIGN_OR_RETURN(v1::Person person, PersonOf(request_.presence(), caller_));
    std::shared_ptr<Feed> feed = this->feed();
    const bool is_first = feed == nullptr;
    if (is_first) {
      ASSIGN_OR_RETURN(const std::shared_ptr<Stage> stage, stages_.Find(request_.stage()));
      feed = stage->feed();
      feed->Add(self_);
    }
    const std::lock_guard lock(mutex_);
    feed_ = feed;
    if (request_.has_subscription()) subscription_ = request_.subscription();
    if (request_.has_options()) options_ = request_.options();
    if (is_first || request_.has_subscription() || request_.has_options())
      wish_ = feed->Resubscribe();
    if (request_.has_window()) throttle_.SetMostInFlight(request_.window());
    throttle_.Acknowledge(request_.acknowledged(), SteadyClock::now());
    if (request_.has_presence()) {
      person_ = std::move(person);
      feed->NotePresence();
    }
    feed->Retry();
    return absl::OkStatus();
  }

  void WritePiece() {
    v1::Piece& piece = *response_.mutable_piece();
    piece.set_data(large_.substr(large_sent_, kLargestWholeUpdate));
    large_sent_ += piece.data().size();
    piece.set_last(large_sent_ == large_.size());
    StartWrite(&response_);
  }

  Stages& stages_;
  const Caller caller_;
  std::atomic<int>& watching_;
  std::shared_ptr<WatchCall> self_;  // Until gRPC is done with it.
  v1::WatchRequest request_;

  mutable std::mutex mutex_;
  std::shared_ptr<Feed> feed_;
  v1::Subscription subscription_;
  v1::StreamOptions options_;
  std::optional<v1::Person> person_;
  uint64_t wish_ = UINT64_MAX;  // Nothing heeds it until the first request.
  Throttle throttle_;
  std::optional<uint64_t> waiting_slot_;
  // What the client has.
  uint64_t wish_answered_ = 0;
  uint64_t edition_sent_ = 0;
  uint64_t tick_sent_ = 0;
  uint64_t people_sent_ = 0;
  uint64_t scene_revision_ = 0;
  FrameMemory memory_;
  v1::WatchResponse response_;
  std::string large_;  // An update that goes in pieces.
  size_t large_sent_ = 0;
  bool writing_ = false;
  bool ended_ = false;
};

}  // namespace

WatchReactor* StartWatchCall(Stages& stages, Caller caller, std::atomic<int>& watching) {
  const auto call = std::make_shared<WatchCall>(stages, std::move(caller), watching);
  call->Start(call);
  return call.get();
}

}  // namespace squall
