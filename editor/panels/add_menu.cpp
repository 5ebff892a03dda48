#include "editor/panels/add_menu.h"

#include <algorithm>

#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/scene/access.h"
#include "editor/panels/subject_look.h"

namespace squall::ui {
namespace {

constexpr double kChestHeight = 2;

// How far above the ground a new thing is put.
double LiftOf(Document& document, int section, const std::string& preset) {
  if (section == v1::Scene::kEffectsFieldNumber) return 0;
  if (section != v1::Scene::kObstaclesFieldNumber) return kChestHeight;
  const v1::Obstacle* const obstacle =
      FindEntity(document.scene().view().library().presets().obstacles(), preset);
  return obstacle != nullptr && obstacle->has_size() ? obstacle->size().y() / 2 : 1;
}

void AddEntity(Document& document, const Section& section, std::string name, const Value& own) {
  glm::dvec3 position = document.SpotForNew();
  const int number = section.field->number();
  if (FindField(GroupType(*section.field), "on_ground") == nullptr) {
    position.y = std::round(document.viewport().GroundAt(position) * 10) / 10 +
                 LiftOf(document, number, name);
  }
  absl::StatusOr<Value> fields =
      FieldsOfNew(document.scene(), section, position, document.selection());
  if (!fields.ok()) return document.notices().Report(fields.status());
  for (const auto& [key, value] : own.struct_value().fields()) {
    (*fields->mutable_struct_value()->mutable_fields())[key] = value;
  }
  std::ranges::replace(name, ' ', '_');
  EntityEdit added;
  added.Add(FreeSubject(document.scene(), {number, std::move(name)}), *std::move(fields));
  document.Add(added);
}

Value OneField(const std::string& key, std::string_view text) {
  Value fields = EmptyObject();
  (*fields.mutable_struct_value()->mutable_fields())[key] = TextValue(text);
  return fields;
}

void DrawModelRows(Document& document) {
  Label("Models", color::kFaint, Font::kSmall);
  if (MenuRow("add.import", {.text = "Import…", .icon = Icon::kFolder, .detail = "Ctrl+I"})) {
    document.AskToImport();
  }
  const auto add = [&](const std::string& name, const v1::Model& model) {
    if (MenuRow("add.model." + name, {.text = Caption(name), .icon = Icon::kModel})) {
      document.Add(NewModel(document.scene(), name, model, document.SpotForNew()));
    }
  };
  const auto& presets = document.scene().view().library().presets().models();
  for (const std::string& name : WordsOf(*FindField(*v1::Model::descriptor(), "builtin"))) {
    v1::Model model;
    model.set_builtin(name);
    if (presets.contains(name)) model.set_preset(name);
    add(name, model);
  }
  // Some presets hold a whole model.
  for (const std::string& name : SortedNames(presets)) {
    v1::Model model;
    model.set_preset(name);
    if (presets.at(name).has_file()) add(name, model);
  }
}

Value FieldsOfView(Document& document) {
  const render::Camera& view = document.viewport().rig().camera();
  const auto rounded = [](const glm::dvec3& point) { return glm::round(point * 100.0) / 100.0; };
  v1::Camera camera;
  SetVector(camera.mutable_position(), rounded(view.position));
  SetVector(camera.mutable_target(), rounded(view.target));
  camera.set_fov(view.fov_degrees);
  return GroupToValue(camera);
}

// It takes the selected instance or actor, and loops, to be tuned.
void AddDisintegration(Document& document, const std::string& preset) {
  v1::Disintegration made;
  if (!preset.empty()) made.set_preset(preset);
  made.set_loop(true);
  for (const Subject& subject : document.selection()) {
    if (made.has_instance() || made.has_actor()) break;
    if (subject.field_number == v1::Scene::kInstancesFieldNumber) made.set_instance(subject.name);
    if (subject.field_number == v1::Scene::kActorsFieldNumber) made.set_actor(subject.name);
  }
  AddEntity(document, *SectionNamed("disintegrations"), preset.empty() ? "disintegration" : preset,
            GroupToValue(made));
}

void DrawDisintegrationRows(Document& document) {
  Label("Crumbling", color::kFaint, Font::kSmall);
  if (MenuRow("add.disintegration", {.text = "Disintegration", .icon = Icon::kCrumble}))
    AddDisintegration(document, "");
  Tip("Crumbles the selected instance or actor.");
  for (const std::string& preset :
       SortedNames(document.scene().view().library().presets().disintegrations())) {
    if (MenuRow("add.disintegration." + preset, {.text = Caption(preset), .indent = Px(22)}))
      AddDisintegration(document, preset);
  }
}

void DrawKindRows(Document& document, const Section& section) {
  const int number = section.field->number();
  const std::string kind = KindOf(*section.field);
  if (MenuRow("add." + kind, {.text = Caption(kind), .icon = IconOf(number)})) {
    const bool is_camera = number == v1::Scene::kCamerasFieldNumber;
    AddEntity(document, section, kind, is_camera ? FieldsOfView(document) : Value());
  }
  Tip(ParamOf(*section.field).help());
  for (const std::string& preset : section.names(document.scene().view().library().presets())) {
    if (MenuRow(fmt::format("add.{}.{}", kind, preset),
                {.text = Caption(preset), .indent = Px(22)})) {
      AddEntity(document, section, preset, OneField("preset", preset));
    }
  }
}

void DrawMotorRows(Document& document) {
  Label("Wind", color::kFaint, Font::kSmall);
  DrawKindRows(document, *SectionNamed("motors"));
}

// Those that are added here loop, to be tuned. The toolbox plays one once.
void DrawEffectRows(Document& document) {
  Label("Effects", color::kFaint, Font::kSmall);
  const Section& section = *SectionNamed("effects");
  for (const std::string& preset : section.names(document.scene().view().library().presets())) {
    if (!MenuRow("add.effect." + preset, {.text = Caption(preset), .icon = Icon::kEffect}))
      continue;
    v1::Effect effect;
    effect.set_preset(preset);
    effect.set_loop(true);
    AddEntity(document, section, preset, GroupToValue(effect));
  }
  DrawDisintegrationRows(document);
}

// A flag, unless its preset makes it a rope.
void AddCloth(Document& document, const std::string& preset) {
  constexpr double kPoleHeight = 3;
  const v1::Cloth* const ready =
      FindEntity(document.scene().view().library().presets().cloths(), preset);
  v1::Cloth cloth;
  if (ready != nullptr) cloth.set_preset(preset);
  SetVector(cloth.mutable_position(), document.SpotForNew() + glm::dvec3(0, kPoleHeight, 0));
  if (ready == nullptr || !(ready->has_rope() || ready->has_grid() || ready->has_model())) {
    SetVector(cloth.mutable_grid()->mutable_size(), {1.5, 1, 0});
    SetVector(cloth.mutable_grid()->mutable_nodes(), {19, 13, 0});
    cloth.mutable_grid()->set_pin(v1::ClothGrid::LEFT);
  }
  AddEntity(document, *SectionNamed("cloths"), preset, GroupToValue(cloth));
}

void DrawClothRows(Document& document) {
  Label("Cloth", color::kFaint, Font::kSmall);
  if (MenuRow("add.cloth", {.text = "Flag", .icon = Icon::kCloth})) AddCloth(document, "flag");
  for (const std::string& preset :
       SortedNames(document.scene().view().library().presets().cloths())) {
    if (MenuRow("add.cloth." + preset, {.text = Caption(preset), .indent = Px(22)}))
      AddCloth(document, preset);
  }
  Label("Ground cover", color::kFaint, Font::kSmall);
  DrawKindRows(document, *SectionNamed("grass"));
}

void DrawEmitterRows(Document& document) {
  Label("Particles", color::kFaint, Font::kSmall);
  DrawKindRows(document, *SectionNamed("emitters"));
}

void DrawOtherRows(Document& document) {
  Label("More", color::kFaint, Font::kSmall);
  for (const Section& section : Sections()) {
    const int number = section.field->number();
    if (number == v1::Scene::kDisintegrationsFieldNumber) continue;
    if (number != v1::Scene::kModelsFieldNumber && number != v1::Scene::kMotorsFieldNumber &&
        number != v1::Scene::kEffectsFieldNumber && number != v1::Scene::kClothsFieldNumber &&
        number != v1::Scene::kEmittersFieldNumber && number != v1::Scene::kGrassFieldNumber) {
      DrawKindRows(document, section);
    }
  }
}

}  // namespace

void DrawAddMenu(Document& document) {
  if (!ImGui::BeginTable("kinds", 6,
                         ImGuiTableFlags_BordersInnerV | ImGuiTableFlags_SizingStretchSame,
                         {Px(864), 0}))
    return;
  for (const auto draw : {DrawModelRows, DrawMotorRows, DrawEffectRows, DrawClothRows,
                          DrawEmitterRows, DrawOtherRows}) {
    ImGui::TableNextColumn();
    draw(document);
  }
  ImGui::EndTable();
}

}  // namespace squall::ui
