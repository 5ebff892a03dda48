#include "editor/editor.h"

#include <algorithm>
#include <utility>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/widgets.h"
#include "editor/tools/line_up.h"
#include "pipeline/import/import.h"

namespace squall::ui {
namespace {

constexpr Shortcut kEditorShortcuts[] = {
    {"", "Editing"},
    {"Click", "Select; with Ctrl, several"},
    {"F", "Look at the selection"},
    {"Q, W, E, R", "Select, move, turn, size"},
    {"Ctrl+drag", "Snap a handle"},
    {"Shift+drag", "Change a number finely"},
    {"T, Y, U, I", "Throw, swing, stir, walk"},
    {"O", "Spawn an effect"},
    {"N", "Pin cloth"},
    {"K", "Line up five speeds"},
    {"Ctrl+Z", "Undo; with Shift, redo"},
    {"Ctrl+D", "Duplicate"},
    {"F2, Delete", "Rename, delete"},
    {"Ctrl+F", "Search the scene"},
    {"Ctrl+I", "Import a model"},
    {"Ctrl+S", "Save; with Shift, save as"},
};

}  // namespace

bool Editor::Poll() {
  const bool changed = shell_.Poll([this] {
    workbench_.reset();
    leaving_ = nullptr;
  });
  if (workbench_ == nullptr && shell_.scope() != nullptr)
    workbench_ = std::make_unique<Workbench>(shell_);
  if (workbench_ != nullptr && changed) workbench_->Poll();
  return changed;
}

void Editor::Draw(Screen& screen) {
  std::vector<Command> commands = FileCommands();
  std::ranges::move(EditCommands(), std::back_inserter(commands));
  std::ranges::move(ViewCommands(screen), std::back_inserter(commands));
  for (const Command& command : commands) {
    if (command.enabled && command.key != 0 && Pressed(command.key, command.modifiers))
      command.run();
  }
  if (document() != nullptr && Pressed('Y', key::kCtrl)) document()->edits().Redo();
  TakeDropped(screen.dropped);
  if (screen.close_requested) Leave([this] { quitting_ = true; });

  Rect area{{0, 0}, ImGui::GetIO().DisplaySize};
  DrawMenuBar(area.CutTop(Px(30)), commands);
  screen.title = "Squall editor";
  if (workbench_ != nullptr) {
    screen.title = fmt::format("{}{} - {}", document()->name(), document()->unsaved() ? " *" : "",
                               screen.title);
    area = workbench_->Draw(area, screen);
  } else {
    shell_.DrawStartScreen(area);
  }
  shell_.Finish(area, screen, kEditorShortcuts);
  if (leaving_) DrawUnsavedDialog();
  screen.quit = quitting_;
}

std::vector<Editor::Command> Editor::FileCommands() {
  Document* const open = document();
  const bool is_open = open != nullptr;
  const auto ask_to_open = [this] {
    shell_.AskToOpen([this](const std::string& file) { OpenInstead(file); });
  };
  constexpr int kBoth = key::kCtrl | key::kShift;
  return {
      {"File", "new", "New scene", "Ctrl+N", 'N', key::kCtrl, true,
       [this] { OpenInstead(std::string(kNewScene)); }},
      {"File", "open", "Open…", "Ctrl+O", 'O', key::kCtrl, true, ask_to_open},
      {"File", "import", "Import a model…", "Ctrl+I", 'I', key::kCtrl, is_open,
       [open] { open->AskToImport(); }},
      {"File", "save", "Save", "Ctrl+S", 'S', key::kCtrl, is_open, [open] { open->Save(); }, true},
      {"File", "save_as", "Save as…", "Ctrl+Shift+S", 'S', kBoth, is_open,
       [open] { open->SaveAs(); }},
      {"File", "save_session", "Save the session…", "", 0, 0, is_open,
       [this] { shell_.AskToSaveSession(); }},
      {"File", "close", "Close", "Ctrl+W", 'W', key::kCtrl, is_open,
       [this] { Leave([this] { shell_.Close(); }); }, true},
      {"File", "quit", "Quit", "Ctrl+Q", 'Q', key::kCtrl, true,
       [this] { Leave([this] { quitting_ = true; }); }},
  };
}

std::vector<Editor::Command> Editor::EditCommands() {
  Document* const open = document();
  if (open == nullptr) return {};
  EditStack& edits = open->edits();
  const size_t done = edits.done();
  const bool can_redo = done < edits.steps().size();
  const std::string undo = done > 0 ? "Undo: " + edits.steps()[done - 1].label : "Undo";
  const std::string redo = can_redo ? "Redo: " + edits.steps()[done].label : "Redo";
  const bool chosen = open->HasEntitySelected();
  constexpr int kBoth = key::kCtrl | key::kShift;
  return {
      {"Edit", "undo", undo, "Ctrl+Z", 'Z', key::kCtrl, done > 0 || edits.busy(),
       [&edits] { edits.Undo(); }},
      {"Edit", "redo", redo, "Ctrl+Shift+Z", 'Z', kBoth, can_redo || edits.busy(),
       [&edits] { edits.Redo(); }},
      {"Edit", "duplicate", "Duplicate", "Ctrl+D", 'D', key::kCtrl, chosen,
       [open] { open->DuplicateSelection(); }, true},
      {"Edit", "rename", "Rename", "F2", key::kF2, 0, chosen,
       [this] { workbench_->BeginRename(); }},
      {"Edit", "delete", "Delete", "Delete", key::kDelete, 0, chosen,
       [open] { open->RemoveSelection(); }},
      {"Edit", "search", "Search the scene", "Ctrl+F", 'F', key::kCtrl, true,
       [this] { workbench_->FocusSearch(); }, true},
  };
}

std::vector<Editor::Command> Editor::ViewCommands(Screen& screen) {
  Document* const open = document();
  const bool is_open = open != nullptr;
  // Those with no key here have one that the viewer shares.
  return {
      {"View", "frame", "Look at the selection", "F", 'F', 0, is_open,
       [open] { open->FrameSelection(); }},
      {"View", "all", "See everything", "Shift+F", 0, 0, is_open,
       [open] { open->viewport().Frame({}); }},
      {"View", "line_up", "Line up the model at five speeds", "K", 'K', 0, is_open,
       [open] { ToggleLineUp(*open); }},
      {"View", "screenshot", "Screenshot", "F12", 0, 0, is_open,
       [this, &screen] { shell_.TakeScreenshot(screen); }, true},
      {"View", "full", "Full screen", "F11", 0, 0, true,
       [&screen] { screen.toggle_full_screen = true; }},
      {"View", "layout", "Reset the layout", "", 0, 0, is_open,
       [this] { workbench_->ResetLayout(); }},
      {"Help", "shortcuts", "Shortcuts", "F1", 0, 0, true, [this] { shell_.ShowShortcuts(); }},
  };
}

void Editor::DrawMenuBar(const Rect& area, const std::vector<Command>& commands) {
  ImGui::PushStyleColor(ImGuiCol_WindowBg, color::kBackdrop);
  BeginPanel("menus", area, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleColor();
  ImGui::SetCursorScreenPos(area.min + ImVec2(Px(6), Px(3)));
  for (auto first = commands.begin(); first != commands.end();) {
    const std::string_view menu = first->menu;
    const auto last = std::find_if(first, commands.end(),
                                   [&](const Command& other) { return other.menu != menu; });
    if (BeginMenuButton(fmt::format("menu.{}", menu), {.text = menu, .flat = true})) {
      for (const Command& command : std::span(first, last)) {
        if (command.starts_group) ImGui::Separator();
        if (MenuRow(fmt::format("menu.{}", command.name),
                    {.text = command.text, .detail = command.keys, .enabled = command.enabled})) {
          command.run();
        }
      }
      ImGui::EndPopup();
    }
    ImGui::SameLine(0, 0);
    first = last;
  }
  if (Document* const open = document()) {
    const std::string title =
        shell_.opening() ? "Opening…" : open->name() + (open->unsaved() ? "  •  unsaved" : "");
    DrawTextIn({{area.min.x + Px(240), area.min.y}, {area.max.x - Px(240), area.max.y}}, title,
               color::kMuted, 0.5F);
    NameText("scene", title);
  }
  ImGui::End();
}

// Models join the open scene. Anything else takes its place.
void Editor::TakeDropped(const std::vector<std::filesystem::path>& files) {
  for (const std::filesystem::path& file : files) {
    if (document() == nullptr || !IsModelFile(file)) return OpenInstead(file.string());
    document()->ImportModelFile(file);
  }
}

void Editor::Leave(std::function<void()> action) {
  if (document() == nullptr || !document()->unsaved()) return action();
  leaving_ = std::move(action);
}

void Editor::OpenInstead(const std::string& source) {
  Leave([this, source] { shell_.Open(source); });
}

void Editor::DrawUnsavedDialog() {
  BeginDialog("Save your changes?", Px(440));
  Paragraph(fmt::format("{} has changes that are in no scene file.", document()->name()));
  Label("");
  AlignRight(Px(282));
  const bool discard = Button("unsaved.discard", {.text = "Don't save", .width = Px(90)});
  ImGui::SameLine();
  const bool cancel = Button("unsaved.cancel", {.text = "Cancel", .width = Px(90)}) ||
                      ImGui::IsKeyPressed(key::kEscape);
  ImGui::SameLine();
  const bool save = Button("unsaved.save", {.text = "Save", .on = true, .width = Px(90)}) ||
                    ImGui::IsKeyPressed(key::kEnter);
  EndDialog(discard || cancel || save);
  if (discard) leaving_();
  if (save) document()->Save(leaving_);
  if (discard || cancel || save) leaving_ = nullptr;
}

}  // namespace squall::ui
