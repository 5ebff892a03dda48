// Which of a frame's bodies are crumbling.
#pragma once

#include <map>
#include <string>

#include "common/bend/bend_instance.h"

namespace squall::render {

class CrumblingBodies {
 public:
  // What a body can be, besides in a slot of the CrumblePlan.
  static constexpr int kWhole = -1;
  static constexpr int kUnseen = -2;

  void Set(const FrameBody& body, int slot) { slots_[body.is_actor][body.name] = slot; }
  int SlotOf(const FrameBody& body) const {
    const auto found = slots_[body.is_actor].find(body.name);
    return found == slots_[body.is_actor].end() ? kWhole : found->second;
  }

 private:
  std::array<std::map<std::string, int>, 2> slots_;
};

}  // namespace squall::render
