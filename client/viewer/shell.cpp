#include "client/viewer/shell.h"

#include <utility>

#include "client/viewer/status_bar.h"
#include "client/viewer/ui/keys.h"
#include "common/access/invitation.h"

namespace squall::ui {
namespace {

std::string SceneStem(Workspace& workspace) {
  const std::filesystem::path name = workspace.main().scene().view().name();
  return name.stem().empty() ? "squall" : name.stem().string();
}

}  // namespace

Shell::Scope::Scope(std::unique_ptr<Source> source, Shell& shell)
    : workspace(std::move(source), shell.options_.author, shell.options_.wake, shell.notices_),
      viewport(workspace, shell.settings_, shell.notices_),
      timeline(workspace, viewport) {}

Shell::Shell(Options options)
    : options_(std::move(options)),
      settings_(options_.settings_file),
      start_screen_(options_.edits),
      opener_(options_.wake) {}

Shell::~Shell() {
  stopping_ = true;
  scope_.reset();
  settings_.Save().IgnoreError();  // Nobody is left to tell, and nothing of value is lost.
}

absl::Status Shell::OpenNow(const std::string& text) {
  ASSIGN_OR_RETURN(auto source,
                   Source::Open(text, options_.credentials, [] { return WaitForStopRequest({}); }));
  Adopt(text, std::move(source));
  return absl::OkStatus();
}

void Shell::Open(const std::string& text) {
  opening_ = WithoutSecrets(text);
  opener_.Post([this, text] {
    // A reply has to be copyable.
    const auto opened = std::make_shared<absl::StatusOr<std::unique_ptr<Source>>>(
        Source::Open(text, options_.credentials, [this] { return stopping_.load(); }));
    return [this, text, opened] {
      opening_.reset();
      notices_.Report(opened->status());
      if (opened->ok()) Adopt(text, std::move(**opened));
    };
  });
}

void Shell::Adopt(const std::string& text, std::unique_ptr<Source> source) {
  std::error_code ignored;
  if (source->kind() == Source::Kind::kServer) {
    if (!IsInvitation(text)) settings_.AddRecent(text);
  } else if (text != kNewScene) {
    settings_.AddRecent(std::filesystem::absolute(text, ignored).lexically_normal().string());
  }
  for (const std::string& warning : source->warnings()) {
    notices_.Warn(fmt::format("{}: {}", std::filesystem::path(text).filename().string(), warning));
  }
  next_source_ = std::move(source);
}

void Shell::Close() {
  next_source_.emplace();
  options_.wake();
}

bool Shell::Poll(absl::FunctionRef<void()> closing) {
  bool changed = opener_.Poll();
  if (next_source_) {
    closing();
    scope_.reset();
    if (*next_source_ != nullptr) scope_ = std::make_unique<Scope>(std::move(*next_source_), *this);
    next_source_.reset();
    changed = true;
  }
  if (scope_ != nullptr) changed |= scope_->workspace.Poll();
  return changed;
}

Shell::Scope* Shell::scope() {
  return scope_ != nullptr && scope_->workspace.main().ready() ? scope_.get() : nullptr;
}

void Shell::AskToOpen(std::function<void(const std::string&)> open) {
  dialog_.Ask({.title = "Open a scene, a session or a model",
               .extensions = OpenableExtensions(),
               .chosen = [open = std::move(open)](const auto& file) { open(file.string()); }});
}

void Shell::AskToSaveSession() {
  const auto save = [this](const std::filesystem::path& file) {
    if (scope() != nullptr) scope()->workspace.SaveSession(file);
  };
  dialog_.Ask({.title = "Save the session",
               .extensions = {".squall"},
               .saving = true,
               .name = SceneStem(scope_->workspace) + ".squall",
               .chosen = save});
}

void Shell::TakeScreenshot(Screen& screen) {
  const std::string stem =
      fmt::format("{}-{}", SceneStem(scope_->workspace), scope_->workspace.shown().status().tick());
  std::error_code ignored;
  screen.screenshot = std::filesystem::absolute(stem + ".png", ignored);
  for (int number = 2; std::filesystem::exists(screen.screenshot, ignored); ++number) {
    screen.screenshot.replace_filename(fmt::format("{}-{}.png", stem, number));
  }
}

void Shell::DrawStartScreen(const Rect& area) {
  std::optional<std::string> opening = opening_;
  if (scope_ != nullptr && !opening) {
    const Source& source = scope_->workspace.source();
    opening = source.file().empty() ? source.connection().address() : source.file().string();
  }
  const StartScreen::Choice choice = start_screen_.Draw(area, settings_.Recent(), opening);
  if (choice.source) Open(*choice.source);
  if (choice.browse) AskToOpen([this](const std::string& file) { Open(file); });
}

void Shell::DrawBottomBars(Rect& area, const Screen& screen) {
  DrawStatusBar(area.CutBottom(StatusBarHeight()), scope_->viewport, screen);
  scope_->timeline.Draw(area.CutBottom(TimelineBar::Height()));
}

void Shell::Finish(const Rect& view_area, Screen& screen, std::span<const Shortcut> own_shortcuts) {
  if (scope_ != nullptr) DrawTroubleBanner(view_area, scope_->workspace, screen);
  if (scope() != nullptr) {
    scope_->timeline.Attend();
    if (Pressed(key::kF12)) TakeScreenshot(screen);
  }
  if (const auto& result = screen.screenshot_result) {
    notices_.Report(result->status());
    if (result->ok()) notices_.Tell(fmt::format("Saved {}", (*result)->string()));
  }
  if (Pressed(key::kF11)) screen.toggle_full_screen = true;
  if (Pressed(key::kF1)) ShowShortcuts();
  if (showing_shortcuts_) showing_shortcuts_ = DrawShortcutSheet(own_shortcuts);
  dialog_.Draw();
  notices_.Draw(view_area);
}

}  // namespace squall::ui
