#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "client/viewer/settings.h"
#include "client/viewer/shortcut_sheet.h"
#include "client/viewer/start_screen.h"
#include "client/viewer/timeline_bar.h"
#include "client/viewer/ui/file_dialog.h"
#include "client/viewer/ui/notices.h"
#include "client/viewer/view/viewport.h"
#include "client/viewer/window/screen.h"
#include "client/viewer/workspace.h"

namespace squall::ui {

// What the viewer and the editor have in common: opening a source, and the view and timeline of it.
// Main thread only.
class Shell {
 public:
  struct Options {
    std::filesystem::path settings_file;
    std::string author;
    Waker wake = [] {};
    bool edits = false;
    Credentials credentials;
  };

  // All that there is of one open source.
  struct Scope {
    Scope(std::unique_ptr<Source> source, Shell& shell);

    Workspace workspace;
    Viewport viewport;
    TimelineBar timeline;
  };

  explicit Shell(Options options);
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;
  // Saves the settings.
  ~Shell();

  // Each takes what Source::Open does. What is open stays so until the new one is ready, and for
  // good if that fails. The first waits; the second tells a failure as a notice.
  absl::Status OpenNow(const std::string& text);
  void Open(const std::string& text);
  void Close();
  bool opening() const { return opening_.has_value(); }

  // The scope changes only in here. `closing` is called just before one ends.
  bool Poll(absl::FunctionRef<void()> closing);
  // Null until a source is open and its first frame has come.
  Scope* scope();

  Settings& settings() { return settings_; }
  Notices& notices() { return notices_; }
  FileDialog& dialog() { return dialog_; }

  void AskToOpen(std::function<void(const std::string&)> open);
  void AskToSaveSession();
  void TakeScreenshot(Screen& screen);
  void ShowShortcuts() { showing_shortcuts_ = true; }

  void DrawStartScreen(const Rect& area);
  // Takes the timeline and the status bar off the bottom of `area`. It needs a scope.
  void DrawBottomBars(Rect& area, const Screen& screen);
  // Last in a frame: shared shortcuts, dialogs, and notices over `view_area`.
  void Finish(const Rect& view_area, Screen& screen, std::span<const Shortcut> own_shortcuts);

 private:
  void Adopt(const std::string& text, std::unique_ptr<Source> source);

  const Options options_;
  Settings settings_;
  Notices notices_;
  FileDialog dialog_;
  StartScreen start_screen_;
  bool showing_shortcuts_ = false;

  std::optional<std::string> opening_;
  std::atomic<bool> stopping_ = false;
  Worker opener_;  // Its thread keeps private servers alive, so it outlives them.
  // Null inside is a request to close.
  std::optional<std::unique_ptr<Source>> next_source_;
  std::unique_ptr<Scope> scope_;
};

}  // namespace squall::ui
