#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "editor/document/document.h"
#include "editor/panels/emitter_rows.h"
#include "editor/panels/param_field.h"

namespace squall::ui {

// The fields of what is selected, wholly from the schema. With several entities of a kind, it shows
// the last one chosen and edits them all.
class Inspector {
 public:
  // The document must outlive it.
  explicit Inspector(Document& document) : document_(document) {}

  // Fills the rest of the present window.
  void Draw();

 private:
  // A message whose fields are shown, in one of the selected subjects.
  struct Holder {
    std::string path;
    const Message* effective = nullptr;
    const Message* authored = nullptr;  // Null if nothing of it is authored.
  };
  using Holders = std::vector<Holder>;

  struct Request {
    std::string label;
    v1::Edit edit;
    EditStack::Options options;
  };

  void DrawTitle(const Subject& shown);
  void DrawActions(const Subject& shown);
  void DrawPresetDialog();
  void DrawSubjects();
  void DrawEmitter(const v1::Emitter& emitter);
  void DrawTopLevel(const Field& field, bool whole_panel);
  void DrawFields(const Holders& holders);
  void DrawField(const Holders& holders, const Field& field);
  void DrawGroup(const Holders& holders, const Field& field);
  void DrawList(const Holder& holder, const Field& field);
  void DrawElement(const Holder& holder, const Field& field, int index);
  void DrawParam(const Holders& holders, const Field& field);
  bool DrawCaption(const Field& field, const std::string& path, bool authored, float width);
  bool DrawFold(const std::string& path, std::string_view text, std::string_view detail,
                bool open_at_first);
  void DrawRefusal(const std::string& path);
  void Change(const Holders& holders, const Field& field, const ParamInput& input);

  Document& document_;
  ParamField field_;
  EmitterRows emitter_rows_;
  std::vector<Subject> subjects_;  // The one that is shown comes first.
  std::map<std::string, bool> folds_;

  // Made once the frame is drawn, because an edit changes the messages that are being read.
  std::optional<Request> request_;
  // A drag that is too costly to follow live, and is made when it is let go.
  std::optional<Request> held_;
  std::string held_path_;
  ParamInput held_input_;

  std::optional<Subject> preset_subject_;
  std::string preset_name_;
  bool focus_preset_name_ = false;
};

}  // namespace squall::ui
