#include "client/link/link.h"

#include <algorithm>
#include <random>
#include <thread>
#include <utility>

#include "common/frame/blend.h"
#include "common/scene/asset_names.h"

namespace squall {
namespace {

using namespace std::chrono_literals;

constexpr auto kEditRetryPause = 50ms;
constexpr auto kStageListInterval = 1s;
constexpr auto kHistoryInterval = 400ms;

std::string RandomClientId() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

template <typename Duration>
double ToSeconds(Duration duration) {
  return std::chrono::duration<double>(duration).count();
}

v1::WatchRequest FirstRequest(const Link::Options& options) {
  v1::WatchRequest request;
  request.set_stage(options.stage);
  *request.mutable_subscription() = options.subscription;
  request.mutable_options()->set_packed(true);
  return request;
}

// What makes two requests interchangeable, if only the later one matters; otherwise empty.
std::string ControlKey(const v1::ControlRequest& request) {
  if (request.step() != 0 || request.clear_overrides()) return {};
  return fmt::format("{}{}{}{}", request.has_seek(), request.has_loop(), request.has_speed(),
                     request.has_paused());
}

}  // namespace

Link::Link(const Connection& connection, AssetStore& assets, Options options)
    : options_(std::move(options)),
      connection_(connection.Share()),
      assets_(assets),
      client_id_(RandomClientId()),
      presence_id_(RandomClientId()),
      cache_(options_.cache_folder),
      watcher_(connection, FirstRequest(options_), options_.wake),
      edits_(options_.wake),
      controls_(options_.wake),
      downloads_(options_.wake),
      queries_(options_.wake),
      stage_lists_([] {}) {}

Link::~Link() { connection_->Cancel(); }

bool Link::Poll() {
  bool changed = false;
  for (Worker* worker : {&edits_, &controls_, &downloads_, &queries_}) changed |= worker->Poll();
  stage_lists_.Poll();  // Not worth redrawing a window for.
  if (std::optional<Watcher::News> news = watcher_.Take()) {
    Absorb(*std::move(news));
    changed = true;
  }
  if (ready_ && health_.ok()) {
    const Clock::time_point now = Clock::now();
    if (history_rounds_due_ > 0 && !history_asked_ && now >= next_history_) FetchHistory();
    if (now >= next_stage_list_) FetchStages();
  }
  return changed;
}

void Link::Absorb(Watcher::News news) {
  if (news.health) health_ = *news.health;
  if (news.status) {
    const bool new_session = news.restarted || news.status->recording() != status_.recording() ||
                             (!status_.playback() && news.status->tick() < status_.tick());
    if (new_session) {
      history_.clear();
      ++history_generation_;
    }
    if (new_session || news.status->marks() != status_.marks()) {
      history_rounds_due_ = std::max(history_rounds_due_, 1);
      next_history_ = {};
    }
    status_ = *std::move(news.status);
  }
  if (news.frame) AbsorbFrame(std::move(news.frame));
  if (news.pace) pace_ = *news.pace;
  if (news.restarted) others_.clear();
  if (news.people) {
    others_.assign(news.people->people().begin(), news.people->people().end());
    std::erase_if(others_,
                  [this](const v1::Person& person) { return person.id() == presence_id_; });
  }
  if (news.scene) {
    mirror_.Receive(std::move(news.scene), news.restarted);
    if (!status_.playback()) history_rounds_due_ = 2;
    ready_ = true;
    FetchAssets();
  }
}

void Link::AbsorbFrame(std::shared_ptr<const v1::Frame> frame) {
  constexpr double kLongestGlide = 1;  // s
  const Clock::time_point now = Clock::now();
  const double ahead = frame->time() - frame_->time();
  const bool follows = ready_ && !status_.paused() && ahead > 0 && ahead <= kLongestGlide;
  earlier_frame_ = follows ? frame_ : nullptr;
  frame_gap_seconds_ = follows ? ahead / status_.speed() : 0;
  frame_arrival_ = now;
  frame_ = std::move(frame);
}

std::shared_ptr<const v1::Frame> Link::SmoothFrame(double draw_seconds) const {
  if (earlier_frame_ == nullptr || frame_gap_seconds_ < 1.5 * draw_seconds) return frame_;
  // What is drawn now is seen a draw later.
  const double share =
      (ToSeconds(Clock::now() - frame_arrival_) + draw_seconds) / frame_gap_seconds_;
  return share >= 1 ? frame_
                    : std::make_shared<v1::Frame>(BlendFrames(*earlier_frame_, *frame_, share));
}

void Link::AskFor(double frames_per_second, double precision) {
  v1::StreamOptions options = FirstRequest({}).options();
  options.set_frames_per_second(frames_per_second);
  options.set_precision(precision);
  watcher_.SetOptions(options);
}

void Link::ShowPresence(v1::Person person) {
  person.set_id(presence_id_);
  person.set_name(options_.author);
  watcher_.SetPresence(person);
}

void Link::Edit(v1::Edit edit, uint64_t gesture, Done done) {
  v1::EditRequest request;
  request.set_stage(options_.stage);
  request.set_author(options_.author);
  request.set_client_id(client_id_);
  request.set_what_if(status_.playback());
  *request.mutable_edit() = edit;

  const uint64_t id = ++last_edit_id_;
  const auto send = [this, id, request = std::move(request), done = std::move(done)] {
    return [this, id, done, answer = SendUntilAnswered(request)] {
      --unsent_edits_;
      if (answer.ok()) {
        mirror_.Accept(id, answer->revision());
      } else {
        mirror_.Drop(id);
      }
      if (done) done(answer.status());
    };
  };
  if (edits_.Post(send, gesture == 0 ? "" : std::to_string(gesture))) {
    mirror_.Drop(id - 1);
  } else {
    ++unsent_edits_;
  }
  mirror_.Add(id, std::move(edit));
}

absl::StatusOr<v1::EditResponse> Link::SendUntilAnswered(v1::EditRequest request) {
  request.set_sequence(++last_sequence_);
  while (true) {
    absl::StatusOr<v1::EditResponse> answer = connection_->Edit(request);
    if (!absl::IsUnavailable(answer.status())) return answer;
    std::this_thread::sleep_for(kEditRetryPause);
  }
}

void Link::Control(v1::ControlRequest request, Done done) {
  request.set_stage(options_.stage);
  std::string key = ControlKey(request);
  controls_.Post(
      [this, request = std::move(request), done = std::move(done)]() -> Worker::Reply {
        const absl::Status status = connection_->Control(request).status();
        if (!done) return {};
        return [done, status] { done(status); };
      },
      std::move(key));
}

void Link::FetchAssets() {
  asset_problem_.clear();
  for (const std::string& hash : AssetsNamedBy(mirror_.view().effective())) {
    if (assets_.Find(hash) != nullptr || !fetching_.insert(hash).second) continue;
    downloads_.Post([this, hash] {
      std::optional<std::string> cached = cache_.Find(hash);
      const bool was_cached = cached.has_value();
      absl::StatusOr<std::string> bytes = cached ? *std::move(cached) : connection_->GetAsset(hash);
      const absl::Status status = bytes.status();
      if (status.ok() && !was_cached) cache_.Keep(*bytes);
      // Decoding a model here spares the window the wait. Its drawing reports a damaged one.
      if (status.ok()) assets_.Model(assets_.Put(*std::move(bytes))).IgnoreError();
      return [this, hash, status] {
        fetching_.erase(hash);
        if (!status.ok()) asset_problem_ = MessageOf(status);
      };
    });
  }
}

void Link::FetchHistory() {
  history_asked_ = true;
  --history_rounds_due_;
  next_history_ = Clock::now() + kHistoryInterval;
  v1::GetHistoryRequest request;
  request.set_stage(options_.stage);
  request.set_from_tick(history_.empty() ? 0 : history_.back().tick());
  queries_.Post([this, request, generation = history_generation_] {
    // All the pages that there are, as one.
    v1::GetHistoryResponse all;
    v1::GetHistoryRequest next = request;
    absl::StatusOr<v1::GetHistoryResponse> page;
    while ((page = connection_->GetHistory(next)).ok()) {
      all.mutable_edits()->MergeFrom(page->edits());
      all.mutable_marks()->Swap(page->mutable_marks());
      if (page->next_tick() <= next.from_tick()) break;
      next.set_from_tick(page->next_tick());
    }
    return [this, generation, from = request.from_tick(), ok = page.ok(), all = std::move(all)] {
      history_asked_ = false;
      if (ok && generation == history_generation_) AbsorbHistory(from, all);
    };
  });
}

void Link::AbsorbHistory(uint64_t from_tick, const v1::GetHistoryResponse& page) {
  marks_.assign(page.marks().begin(), page.marks().end());
  while (!history_.empty() && history_.back().tick() >= from_tick) history_.pop_back();
  history_.insert(history_.end(), page.edits().begin(), page.edits().end());
}

void Link::FetchStages() {
  next_stage_list_ = Clock::now() + kStageListInterval;
  stage_lists_.Post(
      [this]() -> Worker::Reply {
        absl::StatusOr<v1::ListStagesResponse> list = connection_->ListStages({});
        if (!list.ok()) return {};
        return [this, list = *std::move(list)] {
          stages_.assign(list.stages().begin(), list.stages().end());
        };
      },
      "stages");
}

}  // namespace squall
