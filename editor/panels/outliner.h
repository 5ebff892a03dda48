#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "editor/document/document.h"

namespace squall::ui {

// The list of all that the scene holds. A frame costs the same however long the list is.
class Outliner {
 public:
  // Fills the rest of the present window.
  void Draw(Document& document);

  void BeginRename(Document& document);
  void FocusSearch() { focus_search_ = true; }

 private:
  // A line of the list. For a section's heading, `name` is null and `section` is not.
  struct Line {
    int field_number = 0;
    const Section* section = nullptr;
    const std::string* name = nullptr;

    bool is_heading() const { return section != nullptr && name == nullptr; }
    Subject subject() const { return {field_number, name != nullptr ? *name : ""}; }
  };

  // Returns whether any name has come or gone.
  bool ReadNames(const v1::Scene& scene);
  void ListLines();
  void Reveal(Document& document);
  void DrawHeading(const Line& line);
  void DrawSubject(Document& document, int index);
  void DrawRenameField(Document& document);
  void Choose(Document& document, int index);
  void DrawContextMenu(Document& document);

  std::shared_ptr<const v1::SceneView> read_view_;
  std::map<int, std::vector<std::string>> names_;  // By the section's field number.
  std::vector<Line> lines_;
  bool lines_are_stale_ = true;

  std::string search_;
  bool focus_search_ = false;
  std::set<int> folded_;
  std::optional<Subject> revealed_;

  std::optional<Subject> renaming_;
  std::string new_name_;
  bool focus_rename_ = false;
};

}  // namespace squall::ui
