#include "editor/panels/graph.h"

#include <glm/common.hpp>

#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"

namespace squall::ui {

Graph::Graph(const Rect& area, const glm::dvec2& least, const glm::dvec2& greatest)
    : plot(area), low(least), high(glm::max(greatest, least + 1e-3)) {
  plot.CutLeft(Px(58));
  plot.CutBottom(Px(16));
  plot.max = {std::max(plot.max.x, plot.min.x + 1), std::max(plot.max.y, plot.min.y + 1)};
}

ImVec2 Graph::ToScreen(const glm::dvec2& point) const {
  const glm::dvec2 share = glm::clamp((point - low) / (high - low), -10.0, 10.0);
  return ImVec2(plot.min.x + share.x * plot.width(), plot.max.y - share.y * plot.height());
}

glm::dvec2 Graph::FromScreen(ImVec2 pixel) const {
  const glm::dvec2 share((pixel.x - plot.min.x) / plot.width(),
                         (plot.max.y - pixel.y) / plot.height());
  return low + share * (high - low);
}

void Graph::DrawGrid(std::string_view unit) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(plot.min, plot.max, color::kBackdrop, Px(4));
  const double seconds = RoundStep((high.x - low.x) * Px(70) / plot.width());
  for (auto i = static_cast<int64_t>(std::ceil(low.x / seconds)); i * seconds <= high.x; ++i) {
    const float x = std::round(ToScreen({i * seconds, 0}).x);
    list.AddRectFilled({x, plot.min.y}, {x + 1, plot.max.y}, color::kPanel);
    if (x + Px(18) > plot.max.x) continue;
    DrawTextIn({{x - Px(40), plot.max.y}, {x + Px(40), plot.max.y + Px(16)}},
               ShortNumber(i * seconds, 7) + " s", color::kFaint, 0.5F, Font::kSmall);
  }
  const double step = RoundStep((high.y - low.y) * Px(24) / plot.height());
  for (auto i = static_cast<int64_t>(std::ceil(low.y / step)); i * step <= high.y; ++i) {
    const float y = std::round(ToScreen({0, i * step}).y);
    list.AddRectFilled({plot.min.x, y}, {plot.max.x, y + 1}, i == 0 ? color::kLine : color::kPanel);
    if (y < plot.min.y + Px(5)) continue;
    DrawTextIn({{plot.min.x - Px(60), y - Px(8)}, {plot.min.x - Px(5), y + Px(8)}},
               ShortNumber(i * step) + ' ' + std::string(unit), color::kFaint, 1, Font::kSmall);
  }
}

void Graph::DrawPlayhead(double seconds) const {
  if (seconds < low.x || seconds > high.x) return;
  const float x = std::round(ToScreen({seconds, 0}).x);
  ImGui::GetWindowDrawList()->AddRectFilled({x, plot.min.y}, {x + Px(1), plot.max.y},
                                            color::kMuted);
}

double RoundStep(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (power * factor >= least) return power * factor;
  }
  return power * 10;
}

}  // namespace squall::ui
