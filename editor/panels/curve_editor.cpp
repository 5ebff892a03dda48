#include "editor/panels/curve_editor.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/scene/access.h"
#include "common/scene/poses.h"
#include "common/scene/scalars.h"

namespace squall::ui {
namespace {

constexpr double kShortestCurveSeconds = 4;

// To a power of ten that is about a pixel.
double RoundToPixel(double value, double per_pixel) {
  const double factor = std::pow(10.0, std::clamp(-std::floor(std::log10(per_pixel)), 0.0, 6.0));
  return std::round(value * factor) / factor + 0.0;
}

// Keys that a throw or the timeline has set must be authored before one of them can be changed.
v1::Edit AdoptionOfKeys(const std::string& text, const SceneMirror& mirror) {
  v1::Edit edit;
  const absl::StatusOr<Path> path = ParsePath(text);
  if (!path.ok()) return edit;
  const Value own = GetValue(mirror.Authored(path->subject()), *path).value_or(Value());
  const Value shown = GetValue(mirror.Effective(path->subject()), *path).value_or(Value());
  if (own.list_value().values_size() != shown.list_value().values_size())
    *edit.add_changes() = SetChange(text, shown);
  return edit;
}

}  // namespace

// One keyed value of an entity. It is a copy, which edits do not disturb.
class CurveEditor::Curves {
 public:
  template <typename Entity>
  Curves(const Entity& entity, const std::string& entity_path)
      : path(entity_path + ".keys"), keys(entity.keys()), loops(entity.loop()), animation_(entity) {
    for (const Field* field : FieldsOf(*v1::Key::descriptor())) {
      if (FindField(*Entity::descriptor(), field->name()) != nullptr) channels.push_back(field);
    }
  }

  // With no such channel, it shows the first that has a key.
  void Show(const std::string& name) {
    const auto named = std::ranges::find(channels, name, &Field::name);
    const auto keyed = std::ranges::find_if(
        channels, [this](const Field* field) { return CountKeys(*field) > 0; });
    channel = named != channels.end()   ? *named
              : keyed != channels.end() ? *keyed
                                        : channels.front();
  }

  int CountKeys(const Field& field) const {
    return std::ranges::count_if(
        keys, [&](const v1::Key& key) { return v1::Key::GetReflection()->HasField(key, &field); });
  }
  int parts() const { return IsVector(*channel) ? 3 : 1; }
  ImU32 TintOf(int part) const { return parts() == 3 ? color::kAxes[part] : color::kWhatIf; }
  double end() const { return keys.empty() ? 0 : std::ranges::max(keys, {}, &v1::Key::at).at(); }

  // Nothing if the key does not give this channel.
  std::optional<double> ValueOf(const v1::Key& key, int part) const {
    if (!v1::Key::GetReflection()->HasField(key, channel)) return std::nullopt;
    const Value value = LoadScalar(key, *channel);
    return parts() == 3 ? value.list_value().values(part).number_value() : value.number_value();
  }

  glm::dvec3 At(double seconds) const {
    const Pose pose = animation_.At(seconds);
    switch (channel->number()) {
      case v1::Key::kPositionFieldNumber:
        return pose.position;
      case v1::Key::kRotationFieldNumber:
        return pose.rotation;
      case v1::Key::kScaleFieldNumber:
        return pose.scale;
      case v1::Key::kDirectionFieldNumber:
        return pose.direction;
      default:
        return glm::dvec3(pose.strength);
    }
  }

  Graph Fit(const Rect& area) const {
    const double first = keys.empty() || loops ? 0 : std::ranges::min(keys, {}, &v1::Key::at).at();
    const double start = first < end() - first + kShortestCurveSeconds ? 0 : first;
    glm::dvec2 low(start, 0);
    glm::dvec2 high(std::max(end(), start + kShortestCurveSeconds), 1);
    for (int part = 0; part < parts(); ++part) {
      const auto include = [&](double value) {
        low.y = std::min(low.y, value);
        high.y = std::max(high.y, value);
      };
      include(At(start)[part]);
      for (const v1::Key& key : keys) include(ValueOf(key, part).value_or(0));
    }
    const glm::dvec2 size = high - low;
    return {area, low - size * glm::dvec2(0.02, 0.12), high + size * 0.12};
  }

  // A key that leaves the curve as it is, in its place in time.
  v1::Edit WithKeyAt(double seconds) const {
    const glm::dvec3 now = glm::round(At(seconds) * 1000.0) / 1000.0;
    const auto next =
        std::ranges::find_if(keys, [&](const v1::Key& key) { return key.at() >= seconds; });
    Value list;
    auto& items = *list.mutable_list_value()->mutable_values();
    for (const v1::Key& key : keys) *items.Add() = GroupToValue(key);
    const auto place = next - keys.begin();
    if (next == keys.end() || next->at() != seconds) {
      items.Add();
      std::rotate(items.pointer_begin() + place, items.pointer_end() - 1, items.pointer_end());
    }
    auto& fields = *items[static_cast<int>(place)].mutable_struct_value()->mutable_fields();
    fields["at"] = NumberValue(seconds);
    fields[channel->name()] = parts() == 3 ? VectorValue(now) : NumberValue(now.x);
    v1::Edit edit;
    *edit.add_changes() = SetChange(path, list);
    return edit;
  }

  const std::string path;
  const google::protobuf::RepeatedPtrField<v1::Key> keys;
  const bool loops;
  std::vector<const Field*> channels;
  const Field* channel = nullptr;

 private:
  Animation animation_;
};

void CurveEditor::Draw(const Rect& area, Document& document) {
  std::optional<Curves> curves;
  if (document.HasEntitySelected()) {
    const Subject& subject = document.selection().back();
    if (std::exchange(subject_, subject) != subject) channel_.clear();
    const Message* const entity = FindSubject(document.scene().Effective(subject), subject);
    if (const auto* actor = dynamic_cast<const v1::Actor*>(entity))
      curves.emplace(*actor, subject.path());
    if (const auto* motor = dynamic_cast<const v1::Motor*>(entity))
      curves.emplace(*motor, subject.path());
  }
  if (!curves)
    return DrawTextIn(area, "Choose an actor or a motor to animate it.", color::kFaint, 0.5F);
  curves->Show(channel_);
  Rect rest = area;
  DrawControls(rest.CutLeft(Px(120)), *curves, document);
  const Graph graph = held_graph_.value_or(curves->Fit(rest));
  graph.DrawGrid(ParamOf(*curves->channel).unit());

  ImGui::SetCursorScreenPos(graph.plot.min);
  ImGui::InvisibleButton("curves", graph.plot.size());
  NameItem("curves");
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.PushClipRect(graph.plot.min, graph.plot.max, true);
  const double now = document.link().frame().time();
  graph.DrawPlayhead(curves->loops && curves->end() > 0 ? std::fmod(now, curves->end()) : now);
  const auto steps = static_cast<int>(graph.plot.width() / Px(3));
  for (int part = 0; part < curves->parts(); ++part) {
    for (int i = 0; i <= steps; ++i) {
      const double seconds =
          glm::mix(std::max(graph.low.x, 0.0), graph.high.x, 1.0 * i / std::max(steps, 1));
      list.PathLineTo(graph.ToScreen({seconds, curves->At(seconds)[part]}));
    }
    list.PathStroke(curves->TintOf(part), 0, Px(3) / 2);
  }
  const std::optional<Grip> pointed = DrawKeys(*curves, graph);
  list.PopClipRect();
  Interact(*curves, graph, pointed, document);
}

void CurveEditor::DrawControls(const Rect& area, const Curves& curves, Document& document) {
  ImGui::SetCursorScreenPos(area.min);
  ImGui::BeginChild("channels", area.size());
  for (const Field* field : curves.channels) {
    const int count = curves.CountKeys(*field);
    if (Row("curves." + field->name(), {.text = Caption(field->name()),
                                        .detail = count > 0 ? std::to_string(count) : "",
                                        .on = field == curves.channel})) {
      channel_ = field->name();
    }
  }
  if (Row("curves.add", {.text = "Key", .icon = Icon::kPlus, .tint = color::kMuted})) {
    document.edits().Make(
        "Add a key",
        curves.WithKeyAt(curves.CountKeys(*curves.channel) == 0 ? 0 : curves.end() + 1));
  }
  Tip("Adds a key at the end. A double click adds one anywhere, and a right click removes one.");
  ImGui::EndChild();
}

std::optional<CurveEditor::Grip> CurveEditor::DrawKeys(const Curves& curves,
                                                       const Graph& graph) const {
  std::optional<Grip> pointed;
  float nearest = ImGui::IsItemHovered() ? Px(9) : 0;
  for (int index = 0; index < curves.keys.size(); ++index) {
    for (int part = 0; part < curves.parts(); ++part) {
      const std::optional<double> value = curves.ValueOf(curves.keys[index], part);
      if (!value) continue;
      const ImVec2 at = graph.ToScreen({curves.keys[index].at(), *value});
      ImGui::GetWindowDrawList()->AddNgonFilled(at, Px(5), curves.TintOf(part), 4);
      NameRect(fmt::format("curves.key.{}.{}", index, part), Rect::Around(at, Px(4)));
      const float distance = Length(ImGui::GetMousePos() - at);
      const bool held = held_graph_ && grip_.key == index && grip_.part == part;
      if (held || (!held_graph_ && distance < nearest)) {
        nearest = distance;
        pointed = {index, part};
      }
    }
  }
  if (!pointed) return pointed;
  const v1::Key& key = curves.keys[pointed->key];
  const double value = curves.ValueOf(key, pointed->part).value_or(0);
  const ImVec2 at = graph.ToScreen({key.at(), value});
  ImGui::GetWindowDrawList()->AddNgonFilled(at, Px(6), color::kText, 4);
  const bool left = at.x > graph.plot.center().x;
  DrawTag(at + ImVec2(Px(left ? -10 : 10), 0),
          fmt::format("{} s,  {} {}", ShortNumber(key.at()), ShortNumber(value),
                      ParamOf(*curves.channel).unit()),
          color::kText, {left ? 1.0F : 0.0F, 0.5F});
  return pointed;
}

void CurveEditor::Interact(const Curves& curves, const Graph& graph, std::optional<Grip> pointed,
                           Document& document) {
  const glm::dvec2 per_pixel =
      (graph.high - graph.low) / glm::dvec2(graph.plot.width(), graph.plot.height());
  const glm::dvec2 mouse = graph.FromScreen(ImGui::GetMousePos());
  const double seconds = std::max(RoundToPixel(mouse.x, per_pixel.x * 4), 0.0);
  if (!ImGui::IsItemActive()) held_graph_.reset();
  if (!pointed) {
    if (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
      document.edits().Make("Add a key", curves.WithKeyAt(seconds));
    }
    return;
  }
  const std::string key = fmt::format("{}[{}]", curves.path, pointed->key);
  const std::string value = JoinPath(key, curves.channel->name());
  v1::Edit edit = AdoptionOfKeys(curves.path, document.scene());
  if (ImGui::IsItemActivated()) {
    held_graph_ = graph;
    grip_ = *pointed;
  } else if (held_graph_ && ImGui::IsMouseDragging(ImGuiMouseButton_Left, Px(2)) &&
             Length(ImGui::GetIO().MouseDelta) > 0) {
    // A key stays between its neighbours, so that the list stays in order.
    const int index = pointed->key;
    const double earliest = index > 0 ? curves.keys[index - 1].at() : 0;
    const double latest = index + 1 < curves.keys.size() ? curves.keys[index + 1].at() : seconds;
    *edit.add_changes() =
        SetChange(key + ".at", NumberValue(std::max(std::min(seconds, latest), earliest)));
    *edit.add_changes() =
        SetChange(curves.parts() == 3 ? value + '.' + "xyz"[pointed->part] : value,
                  NumberValue(RoundToPixel(mouse.y, per_pixel.y)));
    document.edits().Make("Move a key", edit, {.gesture = DragGesture()});
  } else if (ImGui::IsMouseClicked(ImGuiMouseButton_Right)) {
    const auto gives = [&](const Field* field) {
      return v1::Key::GetReflection()->HasField(curves.keys[pointed->key], field);
    };
    *edit.add_changes() =
        RemoveChange(std::ranges::count_if(curves.channels, gives) > 1 ? value : key);
    document.edits().Make("Remove a key", edit);
  }
}

}  // namespace squall::ui
