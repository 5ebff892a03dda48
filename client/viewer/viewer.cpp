#include "client/viewer/viewer.h"

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/widgets.h"

namespace squall::ui {
namespace {

constexpr Shortcut kViewerShortcuts[] = {{"", "Viewer"}, {"Tab", "Hide or show the controls"}};

}  // namespace

Viewer::Viewer(Shell& shell, const std::vector<std::string>& kiosk)
    : shell_(shell), bare_(!kiosk.empty()) {
  if (!kiosk.empty()) kiosk_.emplace(kiosk);
}

bool Viewer::Poll() {
  const bool changed = shell_.Poll([this] {
    if (kiosk_) kiosk_->Forget();
  });
  if (kiosk_) kiosk_->Tend(shell_);
  return changed;
}

void Viewer::Draw(Screen& screen) {
  Rect area{{0, 0}, ImGui::GetIO().DisplaySize};
  screen.title = "Squall viewer";
  screen.quit = screen.close_requested || Pressed('Q', key::kCtrl);
  if (!screen.dropped.empty()) shell_.Open(screen.dropped.front().string());
  if (Pressed('O', key::kCtrl)) AskToOpen();
  if (Pressed(key::kTab)) bare_ = !bare_;

  if (Shell::Scope* const scope = shell_.scope()) {
    const std::string& name = scope->workspace.main().scene().view().name();
    screen.title = fmt::format("{} - {}", name, screen.title);
    NameText("scene", name);
    if (!bare_) shell_.DrawBottomBars(area, screen);
    if (Pressed('F')) scope->viewport.Frame({});
    scope->viewport.Draw(
        area, screen, [](const Pointer&) { return false; }, bare_);
    if (!bare_) DrawMenu(area, screen);
    DrawMarkNote(area);
  } else if (!kiosk_) {
    shell_.DrawStartScreen(area);
  }
  shell_.Finish(area, screen, kViewerShortcuts);
}

void Viewer::AskToOpen() {
  shell_.AskToOpen([this](const std::string& file) { shell_.Open(file); });
}

void Viewer::DrawMenu(const Rect& area, Screen& screen) {
  const Link& link = shell_.scope()->workspace.shown();
  BeginFloating("file menu", area.min + ImVec2(Px(10), Px(10)), {0, 0});
  ButtonLook look{.text = link.scene().view().name(), .icon = Icon::kFile, .flat = true};
  look.width = std::min(ButtonWidth(look), Px(320));
  if (BeginMenuButton("menu", look)) {
    if (MenuRow("menu.open", {.text = "Open…", .detail = "Ctrl+O"})) AskToOpen();
    if (MenuRow("menu.save_session", {.text = "Save the session…"})) shell_.AskToSaveSession();
    if (MenuRow("menu.close", {.text = "Close"})) shell_.Close();
    ImGui::Separator();
    if (MenuRow("menu.screenshot", {.text = "Screenshot", .detail = "F12"})) {
      shell_.TakeScreenshot(screen);
    }
    screen.toggle_full_screen = MenuRow("menu.full", {.text = "Full screen", .detail = "F11"});
    if (MenuRow("menu.bare", {.text = "Hide the controls", .detail = "Tab"})) bare_ = true;
    if (MenuRow("menu.shortcuts", {.text = "Shortcuts", .detail = "F1"})) shell_.ShowShortcuts();
    ImGui::Separator();
    screen.quit |= MenuRow("menu.quit", {.text = "Quit", .detail = "Ctrl+Q"});
    ImGui::EndPopup();
  }
  ImGui::End();
}

// A mark shows for two seconds of the stage's time, like a subtitle.
void Viewer::DrawMarkNote(const Rect& area) {
  const Link& link = shell_.scope()->workspace.shown();
  const v1::StageStatus& status = link.status();
  const v1::Mark* shown = nullptr;
  for (const v1::Mark& mark : link.marks()) {
    if (mark.tick() <= status.tick() && status.tick() < mark.tick() + 2 * status.tick_rate()) {
      shown = &mark;
    }
  }
  if (shown == nullptr || shown->note().empty()) return;
  BeginFloating("mark", {area.center().x, area.max.y - Px(64)}, {0.5F, 1});
  Label(shown->author(), color::kMark, Font::kBold);
  ImGui::SameLine();
  ImGui::Dummy({std::min(TextWidth(shown->note()), area.width() / 2), ImGui::GetFrameHeight()});
  DrawTextIn(ItemRect(), shown->note(), color::kText);
  NameText("mark", shown->note());
  ImGui::End();
}

}  // namespace squall::ui
