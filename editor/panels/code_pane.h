// The selected emitter's programs. What compiles is sent as it is typed; what does not stays here,
// with its mistake marked, and the last good program runs on.
#pragma once

#include <optional>

#include "client/viewer/ui/geometry.h"
#include "common/particles/program.h"
#include "editor/document/document.h"

namespace squall::ui {

class CodePane {
 public:
  void Draw(Rect area, Document& document);

 private:
  struct Draft {
    std::string text;
    std::string in_scene;  // As last seen there.
    bool is_sent = true;
  };
  // Of spawn and update.
  using Drafts = std::array<Draft, 2>;

  void Follow(const v1::Emitter& emitter, Drafts& drafts);
  void Send(const Subject& subject, const v1::Emitter& emitter, Drafts& drafts, Document& document);
  bool DrawText(const Rect& area, std::string& text);
  void MarkMistake(const Rect& area, ImVec2 scroll) const;
  // Returns whether it has added a word to the text.
  bool DrawWords(const Rect& area, std::string& text);

  // By emitter, so that looking at something else loses no unfinished work.
  std::map<std::string, Drafts> drafts_;
  std::string shown_;
  int program_ = 1;
  std::optional<particles::Mistake> mistake_;
  std::string filter_;
  int cursor_ = 0;
  bool is_typing_ = false;
  uint64_t gesture_ = uint64_t{1} << 48;  // Apart from those of drags.
};

}  // namespace squall::ui
