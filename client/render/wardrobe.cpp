#include "client/render/wardrobe.h"

#include <fmt/format.h>

#include "client/render/line_list.h"
#include "client/render/placement.h"
#include "common/frame/cloth_nodes.h"

namespace squall::render {

// Both levels of detail stay for as long as either is used, so that to change costs nothing.
absl::StatusOr<const Wardrobe::Cut*> Wardrobe::CutFor(
    const v1::Cloth& settings, const std::shared_ptr<const ClothPattern>& pattern,
    const SceneModel* whole, ClothDetail detail) {
  const std::string key = fmt::format("{} {} {} {}", fmt::ptr(pattern.get()),
                                      fmt::ptr(whole != nullptr ? whole->gpu.get() : nullptr),
                                      whole != nullptr ? "" : settings.color().SerializeAsString(),
                                      settings.rope().width());
  const bool is_fine = detail == ClothDetail::kFine;
  if (const auto other = cuts_.find(key + (is_fine ? '-' : '+')); other != cuts_.end())
    other->second.is_used = true;
  Cut& cut = cuts_[key + (is_fine ? '+' : '-')];
  cut.is_used = true;
  if (cut.model.gpu != nullptr) return &cut;
  const ClothMesh made =
      BuildClothMesh(pattern, settings, whole != nullptr ? &whole->rigged : nullptr, detail);
  ASSIGN_OR_RETURN(auto uploaded,
                   UploadModel(device_, bindings_, made.source.rig->model(), made.mesh));
  cut = {pattern,
         made.rest,
         made.reach,
         whole != nullptr ? whole->gpu : nullptr,
         {std::move(uploaded), made.source},
         true};
  return &cut;
}

absl::StatusOr<const SceneModel*> Wardrobe::Remainder(const SceneModel& whole,
                                                      std::vector<bool> taken) {
  if (std::ranges::count(taken, false) == 0) return nullptr;
  std::string key =
      fmt::format("{} {} less ", fmt::ptr(whole.gpu.get()), whole.rigged.fit.basis[0].x);
  for (const bool is_taken : taken) key += is_taken ? '1' : '0';
  Cut& cut = cuts_[key];
  cut.is_used = true;
  if (cut.model.gpu != nullptr) return &cut.model;
  taken.flip();
  cut.whole = whole.gpu;
  cut.model.rigged = whole.rigged;
  ASSIGN_OR_RETURN(cut.model.gpu, UploadModel(device_, bindings_, whole.rigged.rig->model(),
                                              BuildMesh(whole.rigged, taken)));
  return &cut.model;
}

absl::Status Wardrobe::AddGarment(const v1::ClothState& state, const v1::Cloth& settings,
                                  const std::shared_ptr<const ClothPattern>& pattern,
                                  const SceneModel* whole, const View& view) {
  // From one node to the next. The two meshes then differ by less than a pixel.
  constexpr double kPixelsWorthDetail = 5;
  const Transform placement = ToTransform(state.placement());
  const auto [low, high] = BoxAround(state);
  const glm::dvec3& eye = view.camera.position;
  const double scale = MeanScale(placement.basis);
  const double pixel =
      LineList(view.camera, view.height).MetresPerPixelAt(glm::clamp(eye, low, high));
  ASSIGN_OR_RETURN(const Cut* cut, CutFor(settings, pattern, whole,
                                          pattern->spacing * scale > kPixelsWorthDetail * pixel
                                              ? ClothDetail::kFine
                                              : ClothDetail::kCoarse));
  garments_.push_back({&state,
                       pattern.get(),
                       &cut->model,
                       {.placement = {placement.position},
                        .bend = {.trunk_bend = 1, .mode = kernel::kBendPivot},
                        .joints = ClothJoints(*cut->rest, NodesIn(state), placement.basis)},
                       IsMirrored(placement),
                       {(low + high) / 2.0 - eye,
                        static_cast<float>(LengthOf(high - low) / 2 + cut->reach * scale)}});
  return absl::OkStatus();
}

absl::Status Wardrobe::Update(const Snapshot& snapshot, const ModelCache& models,
                              const View& view) {
  garments_.clear();
  props_.clear();
  undressed_.clear();
  std::erase_if(cuts_, [](auto& entry) { return !entry.second.is_used; });
  for (auto& [key, cut] : cuts_) cut.is_used = false;
  patterns_.DropUnused();
  in_use_.clear();
  std::map<std::string, std::pair<const SceneModel*, std::vector<bool>>> worn;
  for (const v1::ClothState& state : snapshot.frame.cloths()) {
    const v1::Cloth* const settings = FindEntity(snapshot.scene.cloths(), state.name());
    if (settings == nullptr) continue;
    const SceneModel* const whole = models.Find(settings->model());
    if (whole == nullptr && !settings->model().empty()) continue;
    // A frame may be a little older than the scene, or come before its models.
    const auto pattern = patterns_.Of(*settings, snapshot.scene, snapshot.assets).value_or(nullptr);
    in_use_.push_back(pattern);
    if (pattern == nullptr || pattern->size() != NodesIn(state).size()) continue;
    if (!settings->muted()) RETURN_IF_ERROR(AddGarment(state, *settings, pattern, whole, view));
    if (IsPartOfParent(*settings, snapshot.scene)) {
      std::vector<bool>& taken =
          worn.try_emplace(settings->parent(), whole, pattern->parts).first->second.second;
      for (size_t part = 0; part < taken.size(); ++part)
        taken[part] = taken[part] || pattern->parts[part];
    } else if (whole != nullptr && !settings->muted()) {
      ASSIGN_OR_RETURN(const SceneModel* rest, Remainder(*whole, pattern->parts));
      if (rest != nullptr) props_.push_back({rest, ToTransform(state.placement()) * pattern->fit});
    }
  }
  for (const auto& [actor, wear] : worn) {
    ASSIGN_OR_RETURN(undressed_[actor], Remainder(*wear.first, wear.second));
  }
  return absl::OkStatus();
}

std::optional<const SceneModel*> Wardrobe::Undressed(const std::string& actor) const {
  const auto found = undressed_.find(actor);
  return found == undressed_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace squall::render
