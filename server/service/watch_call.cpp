#include "server/service/watch_call.h"

#include <grpcpp/grpcpp.h>

#include "server/service/grpc_status.h"

namespace squall {
namespace {

constexpr int kMostWatchers = 64;
constexpr size_t kLargestWholeUpdate = size_t{1} << 20;

class WatchCall final : public WatchReactor, public Watcher {
 public:
  WatchCall(Stages& stages, std::atomic<int>& watching) : stages_(stages), watching_(watching) {}

  void Start(std::shared_ptr<WatchCall> self) {
    self_ = std::move(self);
    if (++watching_ > kMostWatchers)
      return End(absl::ResourceExhaustedError("64 clients are already watching"));
    StartRead(&request_);
  }

  v1::Subscription subscription() const override {
    const std::lock_guard lock(mutex_);
    return subscription_;
  }

  void Offer(const std::shared_ptr<const Publication>& newest) override {
    const std::lock_guard lock(mutex_);
    const bool window_full = window_ != 0 && sent_ - acknowledged_ >= window_;
    if (ended_ || writing_ || window_full || newest == last_sent_.lock()) return;
    v1::Update& update = *response_.mutable_update();
    update.Clear();
    if (!newest->CopyFrame(subscription_, *update.mutable_frame())) return;
    update.set_number(++sent_);
    *update.mutable_status() = newest->status;
    if (std::exchange(scene_revision_, newest->scene->revision()) != newest->scene->revision()) {
      *update.mutable_scene() = *newest->scene;
    }
    last_sent_ = newest;
    writing_ = true;
    if (update.ByteSizeLong() <= kLargestWholeUpdate) return StartWrite(&response_);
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

  absl::Status TakeRequest() {
    RETURN_IF_ERROR(CheckSubscription(request_.subscription()));
    std::shared_ptr<Feed> feed = this->feed();
    const bool is_first = feed == nullptr;
    if (is_first) {
      ASSIGN_OR_RETURN(const std::shared_ptr<Stage> stage, stages_.Find(request_.stage()));
      feed = stage->feed();
    }
    {
      const std::lock_guard lock(mutex_);
      feed_ = feed;
      if (request_.has_subscription()) subscription_ = request_.subscription();
      if (request_.has_window()) window_ = request_.window();
      acknowledged_ = std::clamp(request_.acknowledged(), acknowledged_, sent_);
    }
    if (is_first) feed->Add(self_);
    if (request_.has_subscription()) feed->Resubscribe();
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
  std::atomic<int>& watching_;
  std::shared_ptr<WatchCall> self_;  // Until gRPC is done with it.
  v1::WatchRequest request_;

  mutable std::mutex mutex_;
  std::shared_ptr<Feed> feed_;
  v1::Subscription subscription_;
  uint64_t window_ = 0;
  uint64_t sent_ = 0;
  uint64_t acknowledged_ = 0;
  uint64_t scene_revision_ = 0;
  std::weak_ptr<const Publication> last_sent_;
  v1::WatchResponse response_;
  std::string large_;  // An update that goes in pieces.
  size_t large_sent_ = 0;
  bool writing_ = false;
  bool ended_ = false;
};

}  // namespace

WatchReactor* StartWatchCall(Stages& stages, std::atomic<int>& watching) {
  const auto call = std::make_shared<WatchCall>(stages, watching);
  call->Start(call);
  return call.get();
}

}  // namespace squall
