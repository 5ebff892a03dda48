#include "editor/panels/probe_plot.h"

#include <algorithm>
#include <array>
#include <glm/geometric.hpp>
#include <utility>
#include <vector>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "editor/panels/graph.h"

namespace squall::ui {
namespace {

constexpr uint64_t kPlotSeconds = 12;
constexpr int kMostProbesTraced = 64;
constexpr std::array kSeriesTints = {color::kAccent, color::kWhatIf, color::kGood, color::kMark,
                                     color::kBad};

std::pair<uint64_t, uint64_t> TicksPlotted(const v1::StageStatus& status) {
  if (IsLooping(status)) return {status.loop().first(), status.loop().last()};
  const uint64_t last = std::max(status.tick(), kPlotSeconds * status.tick_rate());
  return {last - kPlotSeconds * status.tick_rate(), last};
}

void DrawSeries(const std::map<uint64_t, float>& series, const Graph& graph, double tick_rate,
                ImU32 tint) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  uint64_t previous = 0;
  for (const auto& [tick, speed] : series) {
    // What was skipped by a seek is left blank.
    if (tick - std::exchange(previous, tick) > tick_rate) list.PathStroke(tint, 0, Px(3) / 2);
    list.PathLineTo(graph.ToScreen({tick / tick_rate, speed}));
  }
  list.PathStroke(tint, 0, Px(3) / 2);
}

}  // namespace

void ProbePlot::Trace::Add(const Link& link) {
  if (std::exchange(stage, link.status().stage()) != link.status().stage()) probes.clear();
  const v1::Frame& frame = link.frame();
  const uint64_t before = std::exchange(tick, frame.tick());
  const auto [first, last] = TicksPlotted(link.status());
  std::map<std::string, Series> kept;
  for (int i = 0; i < std::min(frame.probes_size(), kMostProbesTraced); ++i) {
    const v1::ProbeState& probe = frame.probes(i);
    Series& series = kept[probe.name()] = std::move(probes[probe.name()]);
    if (before < tick) series.erase(series.upper_bound(before), series.lower_bound(tick));
    series[tick] = glm::length(ToVector(probe.wind()));
    series.erase(series.begin(), series.lower_bound(first));
    series.erase(series.upper_bound(last), series.end());
  }
  probes = std::move(kept);
}

void ProbePlot::Sample(Workspace& workspace) {
  shown_.Add(workspace.shown());
  if (workspace.baseline() != nullptr) return baseline_.Add(*workspace.baseline());
  baseline_ = {};
}

void ProbePlot::Draw(const Rect& area, Document& document) const {
  if (shown_.probes.empty()) {
    return DrawTextIn(area, "Add a probe, and the wind that it feels is plotted here.",
                      color::kFaint, 0.5F);
  }
  // Those that are selected come first.
  std::vector<std::string> names;
  for (const auto& [name, series] : shown_.probes) names.push_back(name);
  std::stable_partition(names.begin(), names.end(), [&](const std::string& name) {
    return document.IsSelected({v1::Scene::kProbesFieldNumber, name});
  });
  names.resize(std::min(names.size(), kSeriesTints.size()));
  float fastest = 1;
  for (const Trace* trace : {&shown_, &baseline_}) {
    for (const auto& [name, series] : trace->probes) {
      if (std::ranges::count(names, name) == 0) continue;
      for (const auto& [tick, speed] : series) fastest = std::max(fastest, speed);
    }
  }

  const v1::StageStatus& status = document.link().status();
  const double rate = std::max(status.tick_rate(), 1U);
  const auto [first, last] = TicksPlotted(status);
  Rect rest = area;
  Rect legend = rest.CutRight(Px(150));
  legend.CutLeft(Px(10));
  const Graph graph(rest, {first / rate, 0}, {last / rate, RoundStep(fastest * 1.05)});
  graph.DrawGrid("m/s");
  graph.DrawPlayhead(status.tick() / rate);
  for (size_t i = 0; i < names.size(); ++i) {
    if (const auto a = baseline_.probes.find(names[i]); a != baseline_.probes.end()) {
      DrawSeries(a->second, graph, rate, Faded(kSeriesTints[i], 0.35F));
    }
    const Series& series = shown_.probes.at(names[i]);
    DrawSeries(series, graph, rate, kSeriesTints[i]);
    Rect line = legend.CutTop(Px(20));
    if (const auto now = series.find(shown_.tick); now != series.end()) {
      const std::string speed = fmt::format("{:.1f} m/s", now->second);
      DrawTextIn(line.CutRight(Px(62)), speed, color::kText, 1);
      NameText("plot." + names[i], speed);
    }
    DrawTextIn(line, names[i], kSeriesTints[i]);
  }
  if (!baseline_.probes.empty())
    DrawTextIn(legend.CutTop(Px(20)), "A is the faint line", color::kFaint, 0, Font::kSmall);
}

}  // namespace squall::ui
