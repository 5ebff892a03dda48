#include "editor/panels/emitter_rows.h"

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/scene/access.h"
#include "editor/panels/param_field.h"

namespace squall::ui {
namespace {

void DrawCounts(const v1::EmitterState& state) {
  const std::string count = fmt::format("{} particles", state.count());
  Text(count, color::kMuted, Font::kSmall);
  NameText("particles", count);
  if (state.refused() > 0)
    Paragraph(fmt::format("{} were not born, for want of capacity.", state.refused()),
              color::kWhatIf);
  if (state.overflowed() > 0)
    Paragraph(
        fmt::format("{} were removed, as a number of theirs reached 1e18.", state.overflowed()),
        color::kBad);
}

Value NumbersOf(const particles::Parameter& parameter, const Value* given) {
  if (given != nullptr && given->list_value().values_size() == parameter.parts) return *given;
  Value numbers;
  for (int i = 0; i < parameter.parts; ++i) {
    *numbers.mutable_list_value()->add_values() =
        NumberValue(given != nullptr ? given->number_value()
                                     : ParseNumber(ShortNumber(parameter.value[i], 6)).value_or(0));
  }
  return numbers;
}

std::optional<ParamInput> DrawNumbers(const std::string& path,
                                      const particles::Parameter& parameter, Value numbers,
                                      float width) {
  if (parameter.is_color) return DrawColor(path, numbers, width);
  std::optional<ParamInput> result;
  const NumberLook look{.slider_min = parameter.slider_min,
                        .slider_max = parameter.slider_max,
                        .min = -1e9,
                        .max = 1e9};
  for (int i = 0; i < parameter.parts; ++i) {
    if (i > 0) ImGui::SameLine(0, Px(2));
    Value& part = *numbers.mutable_list_value()->mutable_values(i);
    const NumberInput input =
        NumberField(parameter.parts == 1 ? path : path + '.' + "xyzw"[i], part.number_value(), look,
                    (width + Px(2)) / static_cast<float>(parameter.parts) - Px(2));
    if (!input.dragged && !input.typed) continue;
    part = input.dragged ? NumberValue(*input.dragged) : TextValue(*input.typed);
    result = {.value = parameter.parts == 1 ? part : numbers, .dragged = input.dragged.has_value()};
  }
  return result;
}

}  // namespace

std::optional<EmitterRows::Change> EmitterRows::Draw(const Subject& subject,
                                                     const v1::Emitter& emitter,
                                                     const v1::Frame& frame) {
  for (const v1::EmitterState& state : frame.emitters()) {
    if (state.name() == subject.name) DrawCounts(state);
  }
  if (const std::string source = emitter.spawn() + '\0' + emitter.update(); source != source_) {
    source_ = source;
    const auto compiled = particles::Compile(emitter, {});
    const auto* const program = std::get_if<particles::Program>(&compiled);
    parameters_ = program != nullptr ? program->parameters : decltype(parameters_)();
  }
  std::optional<Change> result;
  const float column = std::round(ImGui::GetWindowWidth() * 0.36F), reset_width = Px(20);
  for (const particles::Parameter& parameter : parameters_) {
    const std::string path = JoinPath(subject.path() + ".params", parameter.name);
    const Value* const given = FindEntity(emitter.params().struct_value().fields(), parameter.name);
    ImGui::Dummy({column - ImGui::GetCursorPosX(), ImGui::GetFrameHeight()});
    Rect caption = ItemRect();
    caption.CutLeft(Px(10));
    DrawTextIn(caption, Caption(parameter.name), given != nullptr ? color::kText : color::kMuted);
    Tip(path + "\n\n" + (parameter.help.empty() ? "A param of its programs." : parameter.help));
    ImGui::SameLine(0, 0);
    if (const auto input = DrawNumbers(path, parameter, NumbersOf(parameter, given),
                                       ImGui::GetContentRegionAvail().x - reset_width))
      result = {SetChange(path, input->value), input->dragged};
    if (given == nullptr) continue;
    ImGui::SameLine(0, 0);
    if (Button(path + ":reset", {.icon = Icon::kReset,
                                 .tip = "Back to the program's value",
                                 .flat = true,
                                 .tint = color::kFaint,
                                 .width = reset_width}))
      result = {RemoveChange(path)};
  }
  if (!parameters_.empty()) ImGui::Separator();
  return result;
}

}  // namespace squall::ui
