#include "editor/panels/response_panel.h"

#include <algorithm>
#include <glm/geometric.hpp>
#include <utility>

#include "client/viewer/ui/widgets.h"
#include "common/assets/model.h"
#include "common/scene/transform.h"
#include "editor/panels/graph.h"

namespace squall::ui {
namespace {

constexpr double kLeanMemorySeconds = 3;
constexpr double kStillLean = 1e-4;
constexpr double kOddRatio = 3;

std::pair<std::string_view, ImU32> VerdictLook(ModelResponse::Verdict verdict) {
  switch (verdict) {
    case ModelResponse::Verdict::kMuchMore:
      return {"much more than the others", color::kWhatIf};
    case ModelResponse::Verdict::kMuchLess:
      return {"much less than the others", color::kWhatIf};
    case ModelResponse::Verdict::kStill:
      return {"does not lean", color::kBad};
    case ModelResponse::Verdict::kLikeOthers:
      break;
  }
  return {"", color::kAccent};
}

void DrawResponse(const ModelResponse& response, double most, Document& document) {
  const Subject subject{v1::Scene::kModelsFieldNumber, response.model};
  if (Row("response." + response.model, {.on = document.IsSelected(subject)}))
    document.Select({subject});
  const auto [verdict, tint] = VerdictLook(response.verdict);
  Rect line = ItemRect().Inset(Px(4));
  DrawTextIn(line.CutLeft(Px(130)), response.model, color::kText);
  DrawTextIn(line.CutRight(Px(180)), verdict, tint, 1);
  DrawTextIn(line.CutRight(Px(56)), fmt::format("{:.1f}%", 100 * response.lean), color::kText, 1);
  line = line.Inset(Px(4));
  if (line.width() < 1) return;
  const Rect bar = line.CutLeft(std::max<float>(line.width() * response.lean / most, 1));
  ImGui::GetWindowDrawList()->AddRectFilled(bar.min, bar.max, tint, Px(2));
}

}  // namespace

void JudgeResponses(std::vector<ModelResponse>& responses) {
  using enum ModelResponse::Verdict;
  std::vector<double> moving;
  for (const ModelResponse& response : responses) {
    if (response.lean >= kStillLean) moving.push_back(response.lean);
  }
  std::ranges::sort(moving);
  for (ModelResponse& response : responses) {
    response.verdict = response.lean < kStillLean ? kStill : kLikeOthers;
    if (response.verdict == kStill || moving.size() < 2) continue;
    // The middle of the list as it would be without this one.
    const size_t middle = (moving.size() - 1) / 2;
    const double usual = moving[moving[middle] < response.lean ? middle : middle + 1];
    if (response.lean > usual * kOddRatio) response.verdict = kMuchMore;
    if (response.lean < usual / kOddRatio) response.verdict = kMuchLess;
  }
  std::stable_partition(responses.begin(), responses.end(), [](const ModelResponse& response) {
    return response.verdict != kLikeOthers;
  });
}

double ResponsePanel::HeightOf(const v1::Model& model, const AssetStore& assets) {
  if (model.has_height()) return model.height();
  if (!own_heights_.contains(model.asset())) {
    const auto asset = assets.Model(model.asset());
    if (!asset.ok()) return 0;
    own_heights_[model.asset()] = BoundsOf(**asset).size().y * MetresPerUnit(**asset);
  }
  return own_heights_[model.asset()];
}

void ResponsePanel::Measure(Document& document) {
  const v1::Frame& frame = document.link().frame();
  const double elapsed = std::abs(frame.time() - std::exchange(time_, frame.time()));
  std::map<std::string, std::pair<double, int>> sums;
  for (const v1::InstanceState& instance : frame.instances()) {
    auto& [sum, count] = sums[instance.model()];
    sum += glm::length(ToVector(instance.sway())) /
           std::max(glm::length(ToTransform(instance.placement()).basis[1]), 1e-6);
    ++count;
  }
  std::map<std::string, double> leans;
  for (const auto& [name, total] : sums) {
    const v1::Model* const model = FindEntity(document.scene().view().effective().models(), name);
    const double height = model != nullptr ? HeightOf(*model, *document.workspace().assets()) : 0;
    if (height <= 0) continue;
    const double now = total.first / total.second / height;
    const double before = leans_.contains(name) ? leans_[name] : now;
    leans[name] = glm::mix(now, before, std::exp(-elapsed / kLeanMemorySeconds));
  }
  leans_ = std::move(leans);
}

void ResponsePanel::Draw(const Rect& area, Document& document) {
  Measure(document);
  const bool windy = glm::length(ToVector(document.link().frame().ambient().velocity())) > 0;
  if (leans_.empty() || !windy) {
    return DrawTextIn(area,
                      "With some wind and some instances, this shows which models are out of line.",
                      color::kFaint, 0.5F);
  }
  std::vector<ModelResponse> responses;
  double most = 0.01;
  for (const auto& [model, lean] : leans_) {
    responses.push_back({model, lean});
    most = std::max(most, lean);
  }
  JudgeResponses(responses);
  ImGui::SetCursorScreenPos(area.min);
  ImGui::BeginChild("responses", area.size());
  Text("How far each model leans, as a share of its height", color::kFaint, Font::kSmall);
  for (const ModelResponse& response : responses) DrawResponse(response, RoundStep(most), document);
  ImGui::EndChild();
}

}  // namespace squall::ui
