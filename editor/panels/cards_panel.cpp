#include "editor/panels/cards_panel.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/scene/access.h"
#include "editor/tools/line_up.h"

namespace squall::ui {
namespace {

std::string CardsPath(const std::string& model, std::string_view field) {
  return fmt::format("{}.cards.{}", JoinPath("models", model), field);
}

void SetCardsValue(Document& document, const std::string& path, const ParamInput& input) {
  const absl::StatusOr<Path> target = ParsePath(path);
  if (!target.ok()) return;
  v1::Edit edit;
  AddValueChanges(document.scene(), *target, input.value, edit);
  document.edits().Make("Set " + path, edit,
                        {.gesture = input.dragged ? DragGesture() : 0, .field = path});
}

void DrawCardsActions(const std::string& model, const v1::Cards& cards, Document& document) {
  const bool comparing = IsBesideCluster(document.scene().view().effective(), model);
  if (Button("cards.compare", {.text = "Side by side",
                               .tip = "See the model beside its cluster, in the ambient wind.",
                               .on = comparing})) {
    comparing ? EndLineUp(document) : ShowBesideCluster(document, model);
  }
  ImGui::SameLine(0, Px(14));
  if (bool on = cards.enabled(); Checkbox("cards.enabled", "Use it at a distance", on))
    SetCardsValue(document, CardsPath(model, "enabled"), {BoolValue(on)});
}

void DrawClusterFigures(const std::string& model, const Screen& screen) {
  const auto report =
      std::ranges::find(screen.stats.clusters, model, &render::ClusterReport::model);
  if (report == screen.stats.clusters.end())
    return Paragraph("It has no cluster. Either of the controls above makes one.");
  if (!report->failure.empty()) return Paragraph(report->failure, color::kBad);
  std::string figures = "The model stands in until its cluster is made.";
  if (report->cards > 0) {
    figures = fmt::format("{} card{}, {} triangles for {}. The silhouettes overlap by {:.0f}%.",
                          report->cards, report->cards == 1 ? "" : "s", report->triangles,
                          report->source_triangles, 100 * report->overlap);
  }
  Paragraph(figures, color::kText);
  if (report->pending) return Paragraph(fmt::format("Working… {:.0f}%", 100 * report->progress));
  NameText("cards.figures", figures);
  if (report->capped) {
    Paragraph(fmt::format("The limit on cards holds the error at {:.2g}.", report->error),
              color::kWhatIf);
  }
}

}  // namespace

void CardsPanel::Draw(const Rect& area, Document& document, const Screen& screen) {
  const std::string model = document.SelectedModel();
  const Subject subject{v1::Scene::kModelsFieldNumber, model};
  const v1::Model* const settings =
      model.empty() ? nullptr : FindEntity(document.scene().Effective(subject).models(), model);
  if (settings == nullptr) {
    return DrawTextIn(area, "Select a model, and this shows its card cluster.", color::kFaint,
                      0.5F);
  }
  const v1::Cards cards = settings->cards();  // An edit would leave `settings` dangling.
  ImGui::SetCursorScreenPos(area.min);
  ImGui::BeginChild("cards", area.size());
  DrawCardsActions(model, cards, document);
  DrawSlider(model, cards, "error", document);
  DrawSlider(model, cards, "max_cards", document);
  DrawClusterFigures(model, screen);
  ImGui::EndChild();
}

void CardsPanel::DrawSlider(const std::string& model, const v1::Cards& cards, std::string_view name,
                            Document& document) {
  const Field& field = *FindField(*v1::Cards::descriptor(), name);
  const std::string path = CardsPath(model, name);
  Label(Caption(name));
  Tip(DescribeParam(field));
  ImGui::SameLine(Px(90));
  // The inspector may show the same value, under its path.
  const std::string widget = fmt::format("cards.{}", name);
  const Value value = NumberValue(name == "error" ? cards.error() : cards.max_cards());
  const std::optional<ParamInput> input =
      field_.Draw({field, widget, value, 0, nullptr, document.scene().view()},
                  std::min(ImGui::GetContentRegionAvail().x, Px(360)));
  if (input) SetCardsValue(document, path, *input);
  const std::string_view refusal = document.edits().RefusalAt(path);
  if (!refusal.empty()) Paragraph(refusal, color::kBad);
}

}  // namespace squall::ui
