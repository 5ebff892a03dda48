#include "editor/panels/param_field.h"

#include <imgui_stdlib.h>

#include <algorithm>
#include <filesystem>
#include <vector>

#include <array>
#include <glm/common.hpp>
#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"
#include "common/base/text.h"
#include "common/scene/yaml/reader.h"

namespace squall::ui {
namespace {

// A bar across a wider range than this could not be aimed.
constexpr double kWidestSliderRange = 2000;
constexpr size_t kShortChoiceList = 12;
constexpr size_t kLongestChoiceList = 200;
constexpr size_t kLongestOneLineText = 48;

bool IsWhole(const Field& field) {
  return HasTrait(field, v1::Param::WHOLE) || field.cpp_type() == Field::CPPTYPE_UINT32 ||
         field.cpp_type() == Field::CPPTYPE_INT32 || field.cpp_type() == Field::CPPTYPE_UINT64 ||
         field.cpp_type() == Field::CPPTYPE_INT64;
}

NumberLook LookOf(const Field& field) {
  const v1::Param& param = ParamOf(field);
  NumberLook look{.unit = param.unit(),
                  .logarithmic = HasTrait(field, v1::Param::LOGARITHMIC),
                  .whole = IsWhole(field)};
  if (field.cpp_type() == Field::CPPTYPE_UINT32) look.min = 0;
  if (param.has_min()) look.min = param.min();
  if (param.has_max()) look.max = param.max();
  const double low = param.has_slider_min() ? param.slider_min() : look.min;
  const double high = param.has_slider_max() ? param.slider_max() : look.max;
  if (!IsVector(field) && (param.has_slider_max() || high - low <= kWidestSliderRange)) {
    look.slider_min = std::isfinite(low) ? low : 0;
    look.slider_max = high;
  }
  look.per_pixel = look.whole ? 0.1 : param.unit() == "°" ? 1 : param.unit() == "m" ? 0.05 : 0.01;
  return look;
}

// Typed text goes to the server as it is, which knows the words and says what is wrong.
std::optional<ParamInput> InputFrom(const NumberInput& input) {
  if (input.dragged) return ParamInput{.value = NumberValue(*input.dragged), .dragged = true};
  if (!input.typed) return std::nullopt;
  if (input.typed->empty()) return ParamInput{};
  const std::optional<double> number = ParseNumber(*input.typed);
  return ParamInput{number ? NumberValue(*number) : TextValue(*input.typed)};
}

std::string_view StandIn(const ParamView& param, int part) {
  if ((param.mixed >> part & 1) != 0) return "mixed";
  return IsNull(param.value) ? "unset" : "";
}

std::optional<ParamInput> DrawScalarNumber(const ParamView& param, float width) {
  NumberLook look = LookOf(param.field);
  look.instead = StandIn(param, 0);
  const double value = IsNull(param.value) ? std::clamp(0.0, look.slider_min,
                                                        std::max(look.slider_min, look.slider_max))
                                           : param.value.number_value();
  return InputFrom(NumberField(param.path, value, look, width));
}

std::optional<ParamInput> DrawVector(const ParamView& param, float width) {
  NumberLook look = LookOf(param.field);
  look.unit = {};  // The caption has it: there is no room here.
  const auto& parts = param.value.list_value().values();
  std::optional<ParamInput> result;
  const int count = PartsOf(param.field);
  for (int i = 0; i < count; ++i) {
    if (i > 0) ImGui::SameLine(0, Px(2));
    look.stripe = color::kAxes[i];
    look.instead = StandIn(param, i);
    const std::string suffix = {'.', "xyz"[i]};
    const double unset = HasTrait(param.field, v1::Param::SCALE) ? 1 : 0;
    const double value = i < parts.size() ? parts[i].number_value() : unset;
    if (auto input = InputFrom(NumberField(param.path + suffix, value, look,
                                           (width + Px(2)) / static_cast<float>(count) - Px(2)))) {
      if (count == 2 && parts.empty() && input->value.has_number_value()) {
        input->value = VectorValue(glm::dvec3(input->value.number_value()), count);
      } else if (!IsNull(input->value)) {
        input->suffix = suffix;
      }
      result = std::move(input);
    }
  }
  return result;
}

std::optional<ParamInput> DrawFlag(const ParamView& param, float width) {
  const float end = ImGui::GetCursorPosX() + width;
  bool on = param.value.bool_value();
  const bool changed = Checkbox(param.path, param.mixed != 0 ? "mixed" : "", on);
  ImGui::SameLine(0, 0);
  ImGui::Dummy({end - ImGui::GetCursorPosX(), 0});
  return changed ? std::optional(ParamInput{BoolValue(on)}) : std::nullopt;
}

std::optional<ParamInput> DrawFile(const ParamView& param, float width) {
  const std::string& label = param.value.string_value();
  const std::string name = std::filesystem::path(label).filename().string();
  if (!Button(param.path, {.text = name.empty() ? "Choose…" : name,
                           .icon = Icon::kFolder,
                           .tip = label,
                           .width = width})) {
    return std::nullopt;
  }
  return ParamInput{.browse = true};
}

std::vector<std::string> ChoicesFor(const ParamView& param) {
  if (const Section* other = SectionNamed(ParamOf(param.field).refers_to())) {
    return other->names(param.scene.effective());
  }
  if (HasTrait(param.field, v1::Param::PRESET) && param.section != nullptr) {
    return param.section->names(param.scene.library().presets());
  }
  return WordsOf(param.field);
}

}  // namespace

std::optional<ParamInput> ParamField::Draw(const ParamView& param, float width) {
  const Field& field = param.field;
  const v1::Param& options = ParamOf(field);
  if (field.is_repeated() || IsFreeValue(field)) return DrawText(param, width);
  if (HasTrait(field, v1::Param::COLOR)) return DrawColor(param.path, param.value, width);
  if (IsVector(field)) return DrawVector(param, width);
  if (field.cpp_type() == Field::CPPTYPE_BOOL) return DrawFlag(param, width);
  if (field.cpp_type() == Field::CPPTYPE_ENUM || !options.one_of().empty() ||
      !options.refers_to().empty() || HasTrait(field, v1::Param::PRESET)) {
    return DrawChoice(param, width);
  }
  if (field.cpp_type() != Field::CPPTYPE_STRING) return DrawScalarNumber(param, width);
  const bool is_model = field.containing_type() == v1::Model::descriptor();
  return HasTrait(field, v1::Param::FILE) && is_model ? DrawFile(param, width)
                                                      : DrawText(param, width);
}

std::optional<ParamInput> ParamField::DrawText(const ParamView& param, float width) {
  // What is not plain text is written as in a scene file.
  const bool plain = !param.field.is_repeated() && !IsFreeValue(param.field);
  std::string before = plain ? param.value.string_value() : FormatValue(param.value);
  if (IsNull(param.value) || param.mixed != 0) before.clear();
  std::string text = draft_path_ == param.path ? draft_ : before;
  if (plain && (before.size() > kLongestOneLineText || before.find('\n') != std::string::npos)) {
    ImGui::PushID(param.path.c_str());
    ImGui::InputTextMultiline("", &text, {width, Px(110)});
    ImGui::PopID();
    NameItem(param.path);
  } else {
    TextField(param.path, text, param.mixed != 0 ? "mixed" : "unset", width);
  }
  if (ImGui::IsItemActive()) {
    draft_path_ = param.path;
    draft_ = text;
    return std::nullopt;
  }
  if (draft_path_ != param.path) return std::nullopt;
  draft_path_.clear();
  if (text == before || !ImGui::IsItemDeactivated()) return std::nullopt;
  if (Trim(text).empty()) return ParamInput{};
  const absl::StatusOr<v1::Change> parsed = ParseAssignment("seed=" + text);
  return ParamInput{plain || !parsed.ok() ? TextValue(text) : parsed->set()};
}

std::optional<ParamInput> ParamField::DrawChoice(const ParamView& param, float width) {
  const std::string& chosen = param.value.string_value();
  const bool is_baked_for =
      HasTrait(param.field, v1::Param::PRESET) && HasTrait(param.field, v1::Param::PREPARED);
  const std::string_view stand_in = param.mixed != 0 ? "mixed"
                                    : is_baked_for   ? "automatic"
                                                     : "none";
  const bool faint = param.mixed != 0 || chosen.empty();
  if (!BeginPicker(param.path, faint ? stand_in : chosen, width,
                   faint ? color::kFaint : color::kText)) {
    return std::nullopt;
  }
  const v1::Param& options = ParamOf(param.field);
  std::vector<std::string> choices = ChoicesFor(param);
  std::optional<ParamInput> result;
  if (ImGui::IsWindowAppearing()) filter_.clear();
  // Typing also reaches what the list lacks, such as an actor's joint.
  if (choices.size() > kShortChoiceList || options.refers_to() == "actors") {
    if (TextField(param.path + ":typed", filter_, "Type a name", width - Px(20))) {
      result = {TextValue(Trim(filter_))};
      ImGui::CloseCurrentPopup();
    }
    std::erase_if(choices, [&](const std::string& choice) {
      return ToLower(choice).find(ToLower(filter_)) == std::string::npos;
    });
  }
  const bool may_be_unset =
      options.default_().empty() && !HasTrait(param.field, v1::Param::REQUIRED);
  if (may_be_unset && MenuRow(param.path + "=", {.text = "none", .tint = color::kMuted})) {
    result.emplace();
  }
  choices.resize(std::min(choices.size(), kLongestChoiceList));
  for (const std::string& choice : choices) {
    if (MenuRow(param.path + '=' + choice, {.text = choice, .on = choice == chosen})) {
      result = {TextValue(choice)};
    }
  }
  ImGui::EndPopup();
  return result;
}

std::optional<ParamInput> DrawColor(const std::string& path, const Value& value, float width) {
  const auto& parts = value.list_value().values();
  std::array<float, 3> rgb{};
  for (int i = 0; i < std::min(parts.size(), 3); ++i)
    rgb[i] = static_cast<float>(parts[i].number_value());
  std::optional<ParamInput> result;
  ImGui::PushID(path.c_str());
  if (ImGui::ColorButton("swatch", {rgb[0], rgb[1], rgb[2], 1},
                         ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop,
                         {width, ImGui::GetFrameHeight()})) {
    ImGui::OpenPopup("picker");
  }
  NameItem(path);
  if (ImGui::BeginPopup("picker")) {
    ImGui::SetNextItemWidth(Px(220));
    if (ImGui::ColorPicker3("##color", rgb.data(),
                            ImGuiColorEditFlags_NoSidePreview | ImGuiColorEditFlags_NoSmallPreview |
                                ImGuiColorEditFlags_DisplayHex)) {
      const glm::dvec3 tidy = glm::round(glm::dvec3(rgb[0], rgb[1], rgb[2]) * 1000.0) / 1000.0;
      result = {.value = VectorValue(tidy), .dragged = ImGui::IsMouseDown(ImGuiMouseButton_Left)};
    }
    ImGui::EndPopup();
  }
  ImGui::PopID();
  return result;
}

std::string DescribeParam(const Field& field) {
  const v1::Param& param = ParamOf(field);
  std::string text = param.help();
  std::string limits;
  if (param.has_min() && param.has_max())
    limits = fmt::format("Allowed: {}. ", DescribeRange(field));
  if (!param.default_().empty()) limits += fmt::format("Default: {}.", param.default_());
  if (!limits.empty()) text += "\n" + limits;
  if (HasTrait(field, v1::Param::RESTARTS)) text += "\nChanging it starts a new session.";
  if (HasTrait(field, v1::Param::LOAD_ONLY))
    text += "\nIt can be changed only in the scene's file.";
  return text;
}

}  // namespace squall::ui
