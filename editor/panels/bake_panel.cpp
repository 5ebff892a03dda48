#include "editor/panels/bake_panel.h"

#include <algorithm>
#include <optional>

#include <limits>
#include "client/viewer/ui/theme.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/view/view_toolbar.h"
#include "common/assets/attributes.h"
#include "common/base/os.h"
#include "common/bend/fit.h"
#include "common/scene/access.h"
#include "common/scene/schema.h"
#include "editor/tools/line_up.h"
#include "pipeline/bake/bake.h"
#include "pipeline/bake/baked_file.h"
#include "pipeline/export/glb.h"

namespace squall::ui {
namespace {

std::string RootPointsPath(const std::string& model) {
  return JoinPath("models", model) + ".bake.root_points";
}

void SetRootPoints(Document& document, const std::string& model, std::span<const glm::dvec3> points,
                   std::string label) {
  Value list;
  for (const glm::dvec3& point : points)
    *list.mutable_list_value()->add_values() = VectorValue(point);
  v1::Edit edit;
  *edit.add_changes() =
      points.empty() ? RemoveChange(RootPointsPath(model)) : SetChange(RootPointsPath(model), list);
  document.edits().Make(std::move(label), edit);
}

// The vertex under the mouse, in the model's own units. Of several, a near one wins.
std::optional<glm::dvec3> VertexUnderMouse(const Rig& rig, const Transform& to_world,
                                           const Lens& lens) {
  const glm::dvec3& eye = lens.camera.position;
  const glm::dvec3 ray = lens.RayThrough(ImGui::GetMousePos());
  const double reach = lens.MetresPerPixel(eye + ray) * Px(14);
  std::optional<glm::dvec3> best;
  double best_cost = std::numeric_limits<double>::infinity();
  for (const v1::ModelPart& part : rig.model().parts()) {
    for (const glm::vec3& position : Positions(part)) {
      const glm::dvec3 seen = to_world.Apply(position) - eye;
      const double depth = glm::dot(seen, ray);
      const double miss = glm::length(seen - ray * depth);
      const double cost = depth + 20 * miss;
      if (depth <= 0 || miss > reach * depth || cost >= best_cost) continue;
      best_cost = cost;
      best = position;
    }
  }
  return best;
}

void DrawVerdict(const v1::BakeAsset& bake, const v1::Model& settings) {
  Paragraph(fmt::format("Taken for {}, since {}.", DescribeShape(bake), bake.reason()),
            color::kText);
  const std::string& preset = settings.has_preset() ? settings.preset() : settings.auto_preset();
  Paragraph(fmt::format("{} pieces, {} branches, {} twigs. Preset: {}.", bake.pieces(),
                        bake.branches(), bake.twigs(), preset.empty() ? "none" : preset));
  for (const std::string& warning : bake.warnings()) Paragraph(warning, color::kWhatIf);
}

void AskToExport(const std::shared_ptr<const Rig>& rig, const std::string& model,
                 const v1::Model& settings, Shell& shell) {
  const auto write = [rig, settings](const std::filesystem::path& file) -> absl::Status {
    ASSIGN_OR_RETURN(const std::string glb,
                     WriteGlb(WithBake(rig->model(), rig->bake(), settings)));
    return WriteFileAtomically(file, glb);
  };
  const auto chosen = [write, &shell](const std::filesystem::path& file) {
    if (shell.scope() == nullptr) return;
    shell.scope()->workspace.Call([write, file, &shell](Connection&) {
      return [&shell, file, status = write(file)] {
        status.ok() ? shell.notices().Tell("Saved " + file.string())
                    : shell.notices().Report(status);
      };
    });
  };
  shell.dialog().Ask({.title = "Export the model with its wind data",
                      .extensions = {".glb"},
                      .saving = true,
                      .name = model + "_wind.glb",
                      .chosen = chosen});
}

}  // namespace

const Rig* BakePanel::RigOf(const v1::Model& settings, Document& document) {
  const std::string key =
      fmt::format("{} {} {}", settings.asset(), settings.baked(), settings.height());
  if (key != rig_key_) {
    const auto rig = Rig::Load(*document.workspace().assets(), settings);
    if (!rig.ok()) return nullptr;
    rig_ = *rig;
    rig_key_ = key;
    fit_ = FitOf(rig_->model(), HeightOf(settings));
  }
  return rig_.get();
}

void BakePanel::Draw(const Rect& area, Document& document) {
  const std::string model = document.SelectedModel();
  const std::shared_ptr<const v1::SceneView> view = document.scene().shared_view();
  const v1::Model* const settings = FindEntity(view->effective().models(), model);
  const Rig* const rig = settings != nullptr ? RigOf(*settings, document) : nullptr;
  if (rig == nullptr) {
    return DrawTextIn(
        area, settings != nullptr ? "Baking…" : "Select a model, and this shows how it was baked.",
        color::kFaint, 0.5F);
  }
  ImGui::SetCursorScreenPos(area.min);
  ImGui::BeginChild("bake", area.size());
  DrawActions(model, *settings, document);
  const int columns = area.width() > Px(600) ? 8 : 4;
  DrawBendViewButtons(document.viewport().view().drawn.bend_view, columns, Px(72));
  DrawVerdict(rig->bake(), *settings);
  ImGui::EndChild();
}

void BakePanel::DrawActions(const std::string& model, const v1::Model& settings,
                            Document& document) {
  if (Button("bake.line_up", {.text = "Line up",
                              .icon = Icon::kWind,
                              .tip = "See it at all five speeds at once (K)"})) {
    ToggleLineUp(document);
  }
  ImGui::SameLine();
  const bool tagging = FindCopyAtRest(document.link().frame()) != nullptr;
  if (Button("bake.tag", {.text = "Tag roots",
                          .icon = Icon::kProbe,
                          .tip = "Click the vertices by which leaves, hairs or sheets are held.",
                          .on = tagging})) {
    tagging ? EndLineUp(document) : ShowAtRest(document, model);
  }
  ImGui::SameLine();
  const int tags = settings.bake().root_points_size();
  if (Button("bake.clear", {.text = tags > 0 ? fmt::format("Clear tags ({})", tags) : "Clear tags",
                            .enabled = tags > 0})) {
    SetRootPoints(document, model, {}, "Clear the roots of " + model);
  }
  ImGui::SameLine();
  if (Button("bake.export", {.text = "Export…",
                             .icon = Icon::kFile,
                             .tip = "Write a GLB with its wind data and tuning, for an engine."})) {
    AskToExport(rig_, model, settings, document.shell());
  }
}

void BakePanel::TagRoots(const Pointer& pointer, Document& document) {
  const v1::InstanceState* const copy =
      document.viewport().visiting() ? FindCopyAtRest(document.link().frame()) : nullptr;
  if (copy == nullptr) return;
  if (document.SelectedModel() != copy->model()) {
    EndLineUp(document);
    return;
  }
  const Subject subject{v1::Scene::kModelsFieldNumber, copy->model()};
  const v1::Model* const baked =
      FindEntity(document.scene().view().effective().models(), subject.name);
  const v1::Model* const edited =
      FindEntity(document.scene().Effective(subject).models(), subject.name);
  if (baked == nullptr || edited == nullptr || RigOf(*baked, document) == nullptr) return;

  const Lens& lens = pointer.lens;
  const Transform to_world = ToTransform(copy->placement()) * fit_;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  DrawTag(lens.area.max - ImVec2(Px(10), Px(34)),
          "Click a vertex to tag it, and a tag to remove it.", color::kWhatIf, {1, 1});
  std::vector<glm::dvec3> kept;
  bool on_tag = false;
  for (const v1::Vec3& tag : edited->bake().root_points()) {
    const std::optional<ImVec2> spot = lens.ToScreen(to_world.Apply(ToVector(tag)));
    const bool aimed =
        !on_tag && pointer.hovering && spot && Length(*spot - ImGui::GetMousePos()) < Px(7);
    if (spot) list.AddCircleFilled(*spot, Px(aimed ? 6 : 4), aimed ? color::kBad : color::kWhatIf);
    if (!aimed) kept.push_back(ToVector(tag));
    on_tag |= aimed;
  }
  if (!on_tag) {
    const auto vertex = pointer.hovering ? VertexUnderMouse(*rig_, to_world, lens) : std::nullopt;
    if (!vertex) return;
    if (const auto spot = lens.ToScreen(to_world.Apply(*vertex)))
      list.AddCircle(*spot, Px(5), color::kWhatIf, 16, Px(2));
    const auto tidy = [](double part) {
      return ParseNumber(fmt::format("{:.6g}", part)).value_or(part);
    };
    kept.emplace_back(tidy(vertex->x), tidy(vertex->y), tidy(vertex->z));
  }
  if (pointer.clicked) {
    SetRootPoints(document, subject.name, kept,
                  (on_tag ? "Untag a root of " : "Tag a root of ") + subject.name);
  }
}

}  // namespace squall::ui
