#include "client/viewer/window/input_queue.h"

#include <utility>

namespace squall::ui {
namespace {

constexpr double kDoubleClickSeconds = 0.35;

// GLFW's numbers: shift, control, alt and super on the left, and then on the right.
constexpr int kFirstModifier = 340;
constexpr int kLastModifier = 347;
constexpr int kFirstFunctionKey = 256;

void ReadModifiers(ImGuiIO& io) {
  const auto held = [&](int i) {
    return io.KeysDown[kFirstModifier + i] || io.KeysDown[kFirstModifier + 4 + i];
  };
  io.KeyShift = held(0);
  io.KeyCtrl = held(1);
  io.KeyAlt = held(2);
  io.KeySuper = held(3);
}

}  // namespace

void InputQueue::Feed(ImGuiIO& io) {
  Fed fed;
  const auto take = [&](const auto& event) { return Take(event, io, fed); };
  while (!events_.empty() && !fed.clicked && std::visit(take, events_.front())) events_.pop_front();
}

bool InputQueue::Take(const Move& move, ImGuiIO& io, Fed& fed) {
  if (fed.key_pressed) return false;
  io.MousePos = move.to;
  fed.moved = true;
  return true;
}

bool InputQueue::Take(const Click& click, ImGuiIO& io, Fed& fed) {
  if (fed.moved || fed.typed || fed.key_pressed) return false;
  io.MouseDown[click.button] = click.down;
  if (click.down) {
    // Dear ImGui would time the clicks by the frames that they land in.
    const double gap = click.seconds - std::exchange(last_press_seconds_, click.seconds);
    io.MouseDoubleClickTime = gap < kDoubleClickSeconds ? 60 : 0;
  }
  fed.clicked = true;
  return true;
}

bool InputQueue::Take(const Scroll& scroll, ImGuiIO& io, Fed& fed) {
  if (fed.key_pressed) return false;
  io.MouseWheelH += scroll.by.x;
  io.MouseWheel += scroll.by.y;
  return true;
}

bool InputQueue::Take(const Key& key, ImGuiIO& io, Fed& fed) {
  if (fed.key_pressed) return false;
  if (key.code >= kFirstModifier && key.code <= kLastModifier) {
    // Text is ignored in a frame in which Ctrl is down.
    if (fed.typed && key.down && (key.code - kFirstModifier) % 4 != 0) return false;
    io.KeysDown[key.code] = key.down;
    ReadModifiers(io);
    return true;
  }
  if (!key.down) {
    fed.released |= std::exchange(io.KeysDown[key.code], false);
    return true;
  }
  // In a text field only the character matters, and any number of those fit in a frame.
  if (io.WantTextInput && key.code < kFirstFunctionKey && !io.KeyCtrl) return true;
  if (fed.typed || fed.released) return false;
  io.KeysDown[key.code] = true;
  fed.key_pressed = true;
  return true;
}

bool InputQueue::Take(const Character& character, ImGuiIO& io, Fed& fed) {
  io.AddInputCharacter(character.code);
  fed.typed = true;
  return true;
}

}  // namespace squall::ui
