#pragma once

#include <functional>
#include <memory>

#include "server/service/archive.h"
#include "server/service/feed.h"
#include "squall/v1/service.pb.h"

namespace squall {

// Called exactly once, from any thread.
template <typename Response>
using Reply = std::function<void(absl::StatusOr<Response>)>;

// A world that clients can watch and control: the live one, or a playback. It runs on a thread of
// its own. Any thread may call these; only Close blocks.
class Stage {
 public:
  // `view` is null if the stage cannot be reached, and `failure` then says why.
  using Inspector = std::function<void(const StageView* view, const absl::Status& failure)>;

  virtual ~Stage() = default;

  // The edit has been prepared.
  virtual void Edit(v1::EditRequest request, Reply<v1::EditResponse> reply) = 0;
  virtual void Control(v1::ControlRequest request, Reply<v1::ControlResponse> reply) = 0;
  // Calls back between ticks.
  virtual void Inspect(Inspector inspector) = 0;

  virtual std::shared_ptr<Feed> feed() const = 0;

  // Answers all that is waiting, ends the feed, and seals what it records.
  virtual absl::Status Close() = 0;
};

// Inspects and waits.
absl::Status InspectNow(Stage& stage, const std::function<void(const StageView&)>& inspect);

}  // namespace squall
