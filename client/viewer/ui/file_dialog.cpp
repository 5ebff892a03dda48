#include "client/viewer/ui/file_dialog.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/widgets.h"
#include "common/base/files.h"
#include "common/base/text.h"

namespace squall::ui {

namespace fs = std::filesystem;

void FileDialog::Ask(Request request) {
  request_ = std::move(request);
  open_ = true;
  name_ = request_.name;
  std::error_code ignored;
  const fs::path last = folder_.empty() ? fs::current_path(ignored) : folder_;
  Enter(request_.folder.empty() ? last : request_.folder);
}

bool FileDialog::HasExtension(const fs::path& file) const {
  return std::ranges::count(request_.extensions, ExtensionOf(file)) > 0;
}

void FileDialog::Enter(const fs::path& folder) {
  std::error_code error;
  folder_ = fs::weakly_canonical(fs::absolute(folder, error), error);
  folder_text_ = folder_.string();
  entries_.clear();
  replacing_.clear();
  focus_name_ = true;
  for (fs::directory_iterator it(folder_, error), end; !error && it != end; it.increment(error)) {
    std::error_code ignored;
    const std::string name = it->path().filename().string();
    if (name.starts_with('.')) continue;
    if (it->is_directory(ignored)) {
      entries_.push_back({name, true});
    } else if (HasExtension(name) && it->is_regular_file(ignored)) {
      entries_.push_back({name, false, FormatBytes(it->file_size(ignored))});
    }
  }
  problem_ = error ? fmt::format("Cannot list this folder: {}.", error.message()) : "";
  std::ranges::sort(entries_, {}, [](const Entry& entry) {
    return std::make_tuple(!entry.is_folder, ToLower(entry.name));
  });
}

void FileDialog::Draw() {
  if (!open_) return;
  BeginDialog(request_.title.c_str(), Px(620));
  if (Button("dialog.up", {.text = "Up", .icon = Icon::kFolder})) Enter(folder_.parent_path());
  ImGui::SameLine();
  if (TextField("dialog.folder", folder_text_, "Folder", -1)) Enter(folder_text_);

  bool take = DrawEntries();
  if (!ImGui::IsWindowAppearing() && std::exchange(focus_name_, false)) {
    FocusNextField();
  }
  take |= TextField("dialog.name", name_, "File name, or a whole path", -1);
  take |= DrawButtons();
  const fs::path file = take ? Accept() : fs::path();
  if (!file.empty()) open_ = false;
  EndDialog(!open_);
  // The callback may ask another question.
  if (!file.empty()) std::exchange(request_.chosen, nullptr)(file);
}

bool FileDialog::DrawEntries() {
  const float height = std::clamp(ImGui::GetIO().DisplaySize.y - Px(220), Px(60), Px(320));
  ImGui::BeginChild("entries", {0, height}, true);
  const Entry* clicked = nullptr;
  bool take = false;
  for (const Entry& entry : entries_) {
    const bool pressed =
        Row("dialog.entry." + entry.name, {.text = entry.name,
                                           .icon = entry.is_folder ? Icon::kFolder : Icon::kFile,
                                           .detail = entry.size,
                                           .on = entry.name == name_});
    if (pressed) clicked = &entry;
    take |= entry.name == name_ && ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(0);
  }
  if (entries_.empty()) Text("Nothing here fits.", color::kFaint);
  ImGui::EndChild();
  if (clicked != nullptr && clicked->is_folder) {
    Enter(folder_ / clicked->name);
  } else if (clicked != nullptr) {
    name_ = clicked->name;
  }
  return take;
}

bool FileDialog::DrawButtons() {
  if (!problem_.empty()) Paragraph(problem_, color::kWhatIf);
  const bool replaces = !replacing_.empty() && replacing_ == name_;
  Label(ListChoices(request_.extensions), color::kFaint, Font::kSmall);
  AlignRight(Px(166));
  if (Button("dialog.cancel", {.text = "Cancel", .width = Px(80)}) ||
      ImGui::IsKeyPressed(key::kEscape)) {
    open_ = false;
  }
  ImGui::SameLine();
  const char* const verb = request_.saving ? "Save" : "Open";
  return Button("dialog.accept", {.text = replaces ? "Replace" : verb,
                                  .on = true,
                                  .enabled = !Trim(name_).empty(),
                                  .width = Px(80)});
}

fs::path FileDialog::Accept() {
  focus_name_ = true;
  if (Trim(name_).empty()) return {};
  fs::path file = (folder_ / Trim(name_)).lexically_normal();
  std::error_code ignored;
  if (fs::is_directory(file, ignored)) {
    name_ = request_.name;
    Enter(file);
    return {};
  }
  if (request_.saving && !HasExtension(file)) file += request_.extensions.front();
  const bool exists = fs::exists(file, ignored);
  if (!request_.saving && !exists) {
    problem_ = fmt::format("There is no {}.", file.string());
  } else if (!fs::is_directory(file.parent_path(), ignored)) {
    problem_ = fmt::format("There is no folder {}.", file.parent_path().string());
  } else if (request_.saving && exists && std::exchange(replacing_, name_) != name_) {
    problem_ = fmt::format("{} is already there. Replace it?", file.filename().string());
  } else {
    folder_ = file.parent_path();
    return file;
  }
  return {};
}

}  // namespace squall::ui
