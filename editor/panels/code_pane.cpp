#include "editor/panels/code_pane.h"

#include <imgui.h>
#include <imgui_internal.h>
#include <imgui_stdlib.h>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/base/text.h"
#include "common/scene/access.h"

namespace squall::ui {
namespace {

constexpr std::array<std::string_view, 2> kProgramNames = {"spawn", "update"};

int NoteCursor(ImGuiInputTextCallbackData* data) {
  *static_cast<int*>(data->UserData) = data->CursorPos;
  return 0;
}

}  // namespace

// Another's edit, an undo or a new preset shows here, unless it would replace unfinished work.
void CodePane::Follow(const v1::Emitter& emitter, Drafts& drafts) {
  for (int i = 0; Draft & draft : drafts) {
    const std::string& now = i++ == 0 ? emitter.spawn() : emitter.update();
    if (is_typing_ || now == draft.in_scene) continue;
    draft.in_scene = now;
    if (draft.is_sent) draft.text = now;
  }
}

void CodePane::Send(const Subject& subject, const v1::Emitter& emitter, Drafts& drafts,
                    Document& document) {
  v1::Emitter tried = emitter;
  tried.set_spawn(drafts[0].text);
  tried.set_update(drafts[1].text);
  const auto compiled = particles::Compile(tried, particles::kCostliestFeatures);
  const auto* const program = std::get_if<particles::Program>(&compiled);
  const std::vector<particles::Mistake> mistakes =
      program != nullptr
          ? particles::FindMissingNames(*program, document.scene().view().effective())
          : std::vector{std::get<particles::Mistake>(compiled)};
  mistake_ = mistakes.empty() ? std::nullopt : std::optional(mistakes.front());
  if (mistake_) return;

  v1::Edit edit;
  for (size_t i = 0; i < drafts.size(); ++i) {
    if (!std::exchange(drafts[i].is_sent, true))
      *edit.add_changes() =
          SetChange(JoinPath(subject.path(), kProgramNames[i]), TextValue(drafts[i].text));
  }
  if (edit.changes().empty()) return;
  // A value goes when its parameter does.
  for (const auto& [name, value] : emitter.params().struct_value().fields()) {
    const auto declared = std::ranges::find(program->parameters, name, &particles::Parameter::name);
    const int parts = value.list_value().values_size();
    if (declared == program->parameters.end() || (parts != 0 && parts != declared->parts))
      *edit.add_changes() = RemoveChange(JoinPath(subject.path() + ".params", name));
  }
  document.edits().Make("Edit the code of " + subject.path(), edit, {.gesture = gesture_});
}

void CodePane::MarkMistake(const Rect& area, ImVec2 scroll) const {
  if (!mistake_ || mistake_->place.program != kProgramNames[program_]) return;
  const ImVec2 letter = ImGui::CalcTextSize("0");
  const float advance = ImGui::GetFont()->GetCharAdvance('0');
  const ImVec2 at = area.min + ImGui::GetStyle().FramePadding - scroll +
                    ImVec2(advance * static_cast<float>(mistake_->place.column - 1),
                           letter.y * static_cast<float>(mistake_->place.line - 1));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled({area.min.x, at.y}, {area.max.x, at.y + letter.y}, Faded(color::kBad, 0.14F));
  list.AddRectFilled(at, at + ImVec2(advance, letter.y), Faded(color::kBad, 0.6F));
}

bool CodePane::DrawText(const Rect& area, std::string& text) {
  Rect field = area;
  const Rect gutter = field.CutLeft(Px(30));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(field.min, field.max, color::kBackdrop, Px(4));
  ImGui::SetCursorScreenPos(field.min);
  ImGui::PushFont(FontOf(Font::kCode));
  ImGui::PushStyleColor(ImGuiCol_FrameBg, 0);
  ImGui::PushID((shown_ + std::string(kProgramNames[program_])).c_str());
  const bool changed = ImGui::InputTextMultiline(
      "##code", &text, field.size(), ImGuiInputTextFlags_CallbackAlways, NoteCursor, &cursor_);
  NameItem("code");
  const ImGuiID id = ImGui::GetID("##code");
  is_typing_ = ImGui::GetActiveID() == id;
  if (!is_typing_) ++gesture_;
  const ImGuiInputTextState* const state = is_typing_ ? ImGui::GetInputTextState(id) : nullptr;
  const ImVector<ImGuiWindow*>& inner = ImGui::GetCurrentWindow()->DC.ChildWindows;
  const ImVec2 scroll(state != nullptr ? state->ScrollX : 0,
                      inner.empty() ? 0 : inner.back()->Scroll.y);

  list.PushClipRect(area.min, area.max, true);
  MarkMistake(field, scroll);
  const float height = ImGui::GetFontSize();
  const auto lines = static_cast<int>(std::ranges::count(text, '\n'));
  for (auto line = static_cast<int>(scroll.y / height); line <= lines; ++line) {
    const float top = gutter.min.y + ImGui::GetStyle().FramePadding.y - scroll.y +
                      height * static_cast<float>(line);
    if (top > gutter.max.y) break;
    DrawTextIn({{gutter.min.x, top}, {gutter.max.x - Px(5), top + height}},
               std::to_string(line + 1), color::kFaint, 1, Font::kSmall);
  }
  list.PopClipRect();
  ImGui::PopID();
  ImGui::PopStyleColor();
  ImGui::PopFont();
  return changed;
}

bool CodePane::DrawWords(const Rect& area, std::string& text) {
  ImGui::SetCursorScreenPos(area.min);
  TextField("code.search", filter_, "Find a function", area.width());
  ImGui::SetCursorScreenPos({area.min.x, ImGui::GetCursorScreenPos().y});
  ImGui::BeginChild("words", {area.width(), area.max.y - ImGui::GetCursorScreenPos().y});
  bool has_added = false;
  for (const particles::Word& word : particles::Vocabulary()) {
    if (ToLower(word.name + ' ' + word.help).find(ToLower(filter_)) == std::string::npos) continue;
    ImGui::PushID(word.signature.c_str());
    const std::string_view use =
        std::string_view(word.signature).substr(word.signature.find(word.name));
    if (Row("code.word." + word.name, {.text = use, .font = Font::kSmall})) {
      text.insert(std::min<size_t>(cursor_, text.size()),
                  use.ends_with(')') ? word.name + "()" : word.name);
      has_added = true;
    }
    Tip(word.signature + "\n\n" + word.help);
    ImGui::PopID();
  }
  ImGui::EndChild();
  return has_added;
}

void CodePane::Draw(Rect area, Document& document) {
  const Subject subject = document.selection().empty() ? Subject() : document.selection().back();
  const v1::Emitter* const found =
      subject.field_number == v1::Scene::kEmittersFieldNumber
          ? FindEntity(document.scene().Effective(subject).emitters(), subject.name)
          : nullptr;
  if (found == nullptr) {
    is_typing_ = false;
    return DrawTextIn(area, "Select an emitter, and its programs show here.", color::kFaint, 0.5F);
  }
  // A copy, since an edit changes the scene.
  const v1::Emitter emitter = *found;
  bool recompiles = std::exchange(shown_, subject.name) != subject.name;
  is_typing_ = is_typing_ && !recompiles;
  Drafts& drafts = drafts_[shown_];
  Follow(emitter, drafts);

  const Rect words = area.CutRight(std::min(Px(230), area.width() / 3));
  area.CutRight(Px(8));
  Rect head = area.CutTop(ImGui::GetFrameHeight());
  area.CutTop(Px(4));
  ImGui::SetCursorScreenPos(head.CutLeft(Px(150)).min);
  Segments("code.program", kProgramNames, program_, Px(140));
  ImGui::SetCursorScreenPos(head.CutRight(Px(84)).min);
  if (Button("code.restart",
             {.text = "Restart", .tip = "Clear the particles, and burst again", .width = Px(84)})) {
    v1::Edit edit;
    *edit.add_changes() = SetChange(subject.path() + ".take", NumberValue(emitter.take() + 1));
    document.Perform(edit);
  }
  Draft& draft = drafts[program_];
  const bool has_typed = DrawText(area, draft.text);
  if (DrawWords(words, draft.text) || has_typed) {
    draft.is_sent = false;
    recompiles = true;
  }
  if (recompiles) Send(subject, emitter, drafts, document);

  const std::string verdict =
      mistake_ ? fmt::format("{}, {}", Caption(std::string(mistake_->place.program)),
                             particles::Describe(*mistake_))
               : "Running";
  DrawTextIn(head, verdict, mistake_ ? color::kBad : color::kGood, 0, Font::kSmall);
  NameText("code.verdict", verdict);
  ImGui::SetCursorScreenPos(head.min);
  ImGui::Dummy(head.size());
  if (mistake_) Tip(verdict + "\nThe last program that compiled is still running.");
}

}  // namespace squall::ui
