#include "server/service/stage.h"

#include <future>

namespace squall {

absl::Status InspectNow(Stage& stage, const std::function<void(const StageView&)>& inspect) {
  const auto done = std::make_shared<std::promise<absl::Status>>();
  stage.Inspect([&inspect, done](const StageView* view, const absl::Status& failure) {
    if (view != nullptr) inspect(*view);
    done->set_value(failure);
  });
  return done->get_future().get();
}

}  // namespace squall
