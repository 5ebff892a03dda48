#pragma once

#include <imgui.h>

#include <deque>
#include <variant>

namespace squall::ui {

// Dear ImGui 1.86 looks at the mouse and the keys once a frame, so when frames are slow it loses
// quick clicks and puts them in the wrong place. This keeps every event, and gives each frame only
// as many as it can tell apart.
class InputQueue {
 public:
  struct Move {
    ImVec2 to;
  };
  struct Click {
    int button = 0;
    bool down = false;
    double seconds = 0;  // When it happened.
  };
  struct Scroll {
    ImVec2 by;
  };
  struct Key {
    int code = 0;  // As in ui/keys.h.
    bool down = false;
  };
  struct Character {
    unsigned code = 0;
  };
  using Event = std::variant<Move, Click, Scroll, Key, Character>;

  void Push(const Event& event) { events_.push_back(event); }
  bool empty() const { return events_.empty(); }

  // Call it before each ImGui::NewFrame.
  void Feed(ImGuiIO& io);

 private:
  // What the frame being fed already has.
  struct Fed {
    bool moved = false;
    bool typed = false;
    bool released = false;
    bool key_pressed = false;
    bool clicked = false;
  };

  // Each returns false, and does nothing, if the event has to wait for the next frame.
  static bool Take(const Move& move, ImGuiIO& io, Fed& fed);
  bool Take(const Click& click, ImGuiIO& io, Fed& fed);
  static bool Take(const Scroll& scroll, ImGuiIO& io, Fed& fed);
  static bool Take(const Key& key, ImGuiIO& io, Fed& fed);
  static bool Take(const Character& character, ImGuiIO& io, Fed& fed);

  std::deque<Event> events_;
  double last_press_seconds_ = -1e9;
};

}  // namespace squall::ui
