#include "common/cloth/pattern.h"

#include "common/bend/fit.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

// All that decides the nodes and springs, and nothing else.
std::string KeyOfCut(const v1::Cloth& cloth, const v1::Scene& scene) {
  v1::Cloth cut;
  if (cloth.model().empty()) {
    *cut.mutable_grid() = cloth.grid();
    *cut.mutable_rope() = cloth.rope();
    cut.mutable_rope()->clear_width();
  } else {
    cut.set_parts(cloth.parts());
    cut.set_paint(cloth.paint());
    cut.set_nodes(cloth.nodes());
  }
  const auto describe = [&](const std::string& name) {
    const v1::Model* const model = FindEntity(scene.models(), name);
    return model == nullptr ? "" : fmt::format("{} {}", model->asset(), model->height());
  };
  cut.set_model(describe(cloth.model()));
  cut.set_sim_model(describe(cloth.sim_model()));
  return cut.SerializeAsString();
}

std::string KeyOfPins(const v1::Cloth& cloth) {
  v1::Cloth held;
  *held.mutable_pins() = cloth.pins();
  if (cloth.has_max_distance()) held.set_max_distance(cloth.max_distance());
  return held.SerializeAsString();
}

absl::Status ReadModel(const v1::Cloth& cloth, const v1::Scene& scene, const AssetStore& assets,
                       ClothPattern& pattern) {
  const v1::Model* const drawn = FindEntity(scene.models(), cloth.model());
  const v1::Model* const given = FindEntity(scene.models(), cloth.sim_model());
  if (drawn == nullptr) return BadInput("the scene has no model called {}", cloth.model());
  ASSIGN_OR_RETURN(pattern.model, assets.Model(drawn->asset()));
  ASSIGN_OR_RETURN(pattern.sheet_model, assets.Model((given != nullptr ? given : drawn)->asset()));
  ASSIGN_OR_RETURN(pattern.parts, PickParts(*pattern.model, cloth.parts()));
  pattern.fit = FitOf(*pattern.model, HeightOf(*drawn));
  pattern.skinning = std::make_shared<Skinning>(*pattern.sheet_model);
  const SheetSource source{*pattern.sheet_model, *pattern.skinning, pattern.fit,
                           pattern.sheet_model == pattern.model
                               ? pattern.parts
                               : std::vector(pattern.sheet_model->parts_size(), true),
                           cloth.paint()};
  ASSIGN_OR_RETURN(pattern.sheet, given != nullptr
                                      ? WeldedSheet(source)
                                      : SimplifiedSheet(source, static_cast<int>(cloth.nodes())));
  return absl::OkStatus();
}

// Gusts and the volume's cells are a metre or more across, so the wind need not be sampled at every
// node.
void AddVanes(ClothPattern& pattern) {
  constexpr float kVaneSpacing = 0.499F;
  const std::vector<glm::vec3>& points = pattern.sheet.points;
  const PointTree tree(points);
  std::vector<bool> is_served(points.size());
  std::vector<glm::vec3> places;
  for (uint32_t node = 0; node < points.size(); ++node) {
    if (is_served[node]) continue;
    pattern.vanes.push_back(node);
    places.push_back(points[node]);
    tree.ForEachWithin(points[node], kVaneSpacing, [&](uint32_t near) { is_served[near] = true; });
  }
  const PointTree vanes(places);
  for (size_t node = 0; node < points.size(); ++node)
    pattern.nodes[node].vanes = BlendOfNearest(vanes.Nearest(points[node], 5));
}

void Measure(ClothPattern& pattern) {
  const Sheet& sheet = pattern.sheet;
  glm::dvec4 sum(0);
  std::map<uint32_t, double> weights;
  for (size_t node = 0; node < pattern.size(); ++node) {
    if (!pattern.pins.empty() && pattern.nodes[node].limit != 0) continue;
    sum += glm::dvec4(sheet.points[node], 1);
    for (int i = 0; i < 4 && !sheet.influences.empty(); ++i)
      weights[sheet.influences[node].joints[i]] += sheet.influences[node].weights[i];
  }
  pattern.root = sum / sum.w;
  for (const glm::vec3& point : sheet.points)
    pattern.radius = std::max(pattern.radius, static_cast<float>(LengthOf(point - pattern.root)));
  if (!weights.empty())
    pattern.carrier = std::ranges::max_element(weights, {}, [](const auto& entry) {
                        return entry.second;
                      })->first;
}

absl::StatusOr<ClothPattern> Cut(const v1::Cloth& cloth, const v1::Scene& scene,
                                 const AssetStore& assets) {
  ClothPattern pattern;
  if (!cloth.model().empty()) {
    RETURN_IF_ERROR(ReadModel(cloth, scene, assets, pattern));
  } else if (!cloth.sim_model().empty()) {
    return BadInput("it has a sim_model, so give it a model to draw too; they can be the same");
  } else {
    pattern.sheet = IsRope(cloth) ? RopeSheet(cloth.rope()) : GridSheet(cloth.grid());
  }
  pattern.nodes.resize(pattern.sheet.points.size());
  RETURN_IF_ERROR(AddSprings(pattern));
  return pattern;
}

absl::StatusOr<ClothPattern> Pinned(const v1::Cloth& cloth, ClothPattern pattern) {
  constexpr float kLargestRadius = 2000;
  RETURN_IF_ERROR(AddPins(cloth, pattern));
  Measure(pattern);
  if (!(pattern.radius <= kLargestRadius))
    return BadInput("it reaches over {} m from its pins; give its model a height", kLargestRadius);
  AddAnchors(pattern);
  AddVanes(pattern);
  return pattern;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const ClothPattern>> ClothPatterns::Of(const v1::Cloth& cloth,
                                                                      const v1::Scene& scene,
                                                                      const AssetStore& assets) {
  const std::string key = KeyOfCut(cloth, scene), pins = KeyOfPins(cloth);
  auto cut = cuts_.find(key);
  if (cut == cuts_.end()) {
    ASSIGN_OR_RETURN(ClothPattern loose, Cut(cloth, scene, assets));
    cut = cuts_.emplace(key, Variants{std::move(loose)}).first;
  }
  auto& pinned = cut->second.pinned;
  if (const auto found = pinned.find(pins); found != pinned.end()) return found->second;
  ASSIGN_OR_RETURN(ClothPattern pattern, Pinned(cloth, cut->second.loose));
  return pinned[pins] = std::make_shared<const ClothPattern>(std::move(pattern));
}

void ClothPatterns::DropUnused() {
  for (auto& [key, cut] : cuts_)
    std::erase_if(cut.pinned, [](const auto& entry) { return entry.second.use_count() == 1; });
  std::erase_if(cuts_, [](const auto& entry) { return entry.second.pinned.empty(); });
}

bool HangsByItsTop(const v1::Cloth& cloth) {
  const auto holds = [](const v1::Pin& rule) { return !rule.free() && rule.max_distance() == 0; };
  return !cloth.model().empty() && cloth.paint().empty() &&
         std::ranges::none_of(cloth.pins(), holds);
}

bool IsPartOfParent(const v1::Cloth& cloth, const v1::Scene& scene) {
  const v1::Actor* const actor = FindEntity(scene.actors(), cloth.parent());
  return actor != nullptr && !cloth.model().empty() && actor->model() == cloth.model();
}

}  // namespace squall
