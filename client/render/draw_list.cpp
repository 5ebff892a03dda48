#include "client/render/draw_list.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <map>
#include <string>
#include <tuple>
#include <utility>

#include "client/render/instance_data.h"
#include "client/render/placement.h"
#include "client/render/view_frustum.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {
namespace {

// Poses the frame's instances, and sorts them into groups that can be drawn together.
class Population {
 public:
  Population(const Snapshot& snapshot, const ModelCache& models, const ClusterCache& clusters,
             const Wardrobe& wardrobe, const Terrain* terrain, const View& view,
             const Quality& quality, const CrumblingBodies& crumbling)
      : scene_(snapshot.scene),
        models_(models),
        clusters_(clusters),
        quality_(quality),
        wardrobe_(wardrobe),
        terrain_(terrain),
        marks_(snapshot.frame.trample()),
        eye_(view.camera.position),
        bend_view_(view.options.bend_view) {
    ForEachBody(snapshot.frame, [&](const FrameBody& body) { Add(body, crumbling.SlotOf(body)); });
    for (const Garment& garment : wardrobe.garments())
      AddUnbent(*garment.model, garment.body, garment.bounds, garment.is_mirrored, true);
  }

  // Draws nothing beyond the distance at which those in view run over the budget, but always the
  // nearest. Returns how many in view that leaves out.
  uint64_t KeepNearest(const Frustum& frustum, uint64_t most_triangles) {
    std::vector<std::pair<float, uint64_t>> seen;
    for (const Group& group : groups_) {
      if (!group.role.counted) continue;
      for (const uint32_t index : group.members) {
        if (frustum.Touches(bounds_[index]))
          seen.emplace_back(DistanceTo(index), group.model->triangles);
      }
    }
    std::ranges::sort(seen);
    uint64_t triangles = 0;
    for (size_t i = 0; i < seen.size(); ++i) {
      triangles += seen[i].second;
      if (triangles <= most_triangles || i == 0 || seen[i].first == seen[i - 1].first) continue;
      for (Group& group : groups_) {
        std::erase_if(group.members,
                      [&](uint32_t one) { return DistanceTo(one) >= seen[i].first; });
      }
      return seen.size() - i;
    }
    return 0;
  }

  void AddProp(const Prop& prop) {
    const BentBody still{.placement = prop.placement,
                         .bend = {.trunk_bend = 1, .mode = kernel::kBendPivot}};
    AddUnbent(*prop.model, still, BentBounds(still, prop.model->rigged, eye_),
              IsMirrored(prop.placement), prop.casts_shadow);
  }

  // Those in one pose share its matrices.
  void AddMember(const CrowdMember& member) {
    const RiggedModel& model = member.model->rigged;
    BentBody still{.placement = member.placement, .bend = {.trunk_bend = 1}};
    const auto [pose, is_new] = poses_.try_emplace(member.joints);
    if (is_new && member.joints != nullptr) {
      pose->second = {static_cast<int>(extras_.size()),
                      model.skinning->PosedBounds(*member.joints)};
      for (const glm::mat4& joint : *member.joints)
        extras_.insert(extras_.end(), {joint[0], joint[1], joint[2], joint[3]});
    }
    const Sphere bounds =
        SphereAround(member.joints != nullptr ? pose->second.bounds : model.rig->measures().bounds,
                     member.placement, eye_);
    if (!std::isfinite(bounds.radius + glm::length(bounds.center))) return;
    InstanceData data = PackInstance(still, model, eye_, extras_);
    data.first_joint = pose->second.first_joint;
    data.axis_x.w = member.tint.r;
    data.axis_y.w = member.tint.g;
    data.axis_z.w = member.tint.b;
    GroupFor(member.model->gpu, false,
             kVariantStill | (member.joints != nullptr ? kVariantPosed : 0))
        .members.push_back(data_.size());
    data_.insert(data_.end(), bend_view_ == BendView::kShaded ? 1 : 2, data);
    bounds_.resize(data_.size(), bounds);
  }

  std::vector<Sphere> Casters() const {
    std::vector<Sphere> casters;
    for (const Group& group : groups_) {
      if (!group.casts_shadow) continue;
      for (const uint32_t index : group.members) casters.push_back(bounds_[index]);
    }
    return casters;
  }

  std::vector<InstanceData> TakeData() { return std::move(data_); }
  std::vector<glm::vec4> TakeExtras() { return std::move(extras_); }

  // Drawing the nearest first lets the depth test reject the most.
  void AddView(const glm::mat4& clip_from_world, const glm::vec3& forward, bool cull,
               DrawList& list) const {
    const Frustum frustum(clip_from_world);
    std::vector<Batch>& batches = list.views.emplace_back();
    std::vector<std::pair<float, uint32_t>> seen;
    for (const Group& group : groups_) {
      if (!group.casts_shadow && list.views.size() > 1) continue;
      if (!group.role.seen && list.views.size() == 1) continue;
      seen.clear();
      for (const uint32_t index : group.members) {
        if (cull && !frustum.Touches(bounds_[index])) continue;
        seen.emplace_back(glm::dot(bounds_[index].center, forward), index);
      }
      if (seen.empty()) continue;
      std::ranges::sort(seen);
      batches.push_back({group.model, group.mirrored, group.variant,
                         static_cast<uint32_t>(list.visible.size()),
                         static_cast<uint32_t>(seen.size()), group.role, group.crumble});
      for (const auto& [distance, index] : seen) list.visible.push_back(index);
    }
  }

 private:
  struct Group {
    std::shared_ptr<const GpuModel> model;
    bool mirrored = false;
    int variant = 0;
    std::vector<uint32_t> members;
    bool casts_shadow = true;
    Role role;
    int crumble = CrumblingBodies::kWhole;
  };

  struct Pose {
    int first_joint = 0;
    ModelBounds bounds;
  };

  float DistanceTo(uint32_t index) const { return glm::length(bounds_[index].center); }

  void AddUnbent(const SceneModel& model, const BentBody& body, const Sphere& bounds, bool mirrored,
                 bool casts_shadow) {
    if (!std::isfinite(bounds.radius + glm::length(bounds.center))) return;
    Group& group = GroupFor(model.gpu, mirrored, VariantOf(body) | kVariantStill);
    group.casts_shadow = casts_shadow;
    group.members.push_back(data_.size());
    data_.insert(data_.end(), bend_view_ == BendView::kShaded ? 1 : 2,
                 PackInstance(body, model.rigged, eye_, extras_));
    bounds_.resize(data_.size(), bounds);
  }

  // Only a plant that stands on the ground, in the trample field, gives way.
  float TrampleAmount(const FrameBody& body, const RiggedModel& model) const {
    constexpr double kHighestFoot = 0.5;
    if (marks_.held().empty() || body.is_actor ||
        model.rig->bake().shape() != v1::BakeSettings::PLANT)
      return 0;
    const glm::dvec3 foot = ToVector(body.placement.position());
    const glm::dvec2 cell = glm::dvec2(foot.x, foot.z) / marks_.cell_size() -
                            glm::dvec2(marks_.first_x(), marks_.first_z());
    const bool is_inside =
        std::min(cell.x, cell.y) > 0 && std::max(cell.x, cell.y) < marks_.cells();
    if (!is_inside ||
        std::abs(foot.y - (terrain_ != nullptr ? terrain_->HeightAt(foot) : 0)) > kHighestFoot)
      return 0;
    return static_cast<float>(scene_.models().at(body.model).trample());
  }

  void Add(const FrameBody& body, int crumble) {
    constexpr double kMotionSeconds = 1.0 / 60;
    const auto find = [&](const std::string& name) {
      const SceneModel* found = models_.Find(name);
      return found == nullptr ? nullptr : &found->rigged;
    };
    const SceneModel* model = models_.Find(body.model);
    if (body.is_actor) model = wardrobe_.Undressed(body.name).value_or(model);
    if (model == nullptr || crumble == CrumblingBodies::kUnseen) return;
    const BentBody bent = BendBody(body, model->rigged, scene_, find);
    const float trample = TrampleAmount(body, model->rigged);
    Sphere bounds = BentBounds(bent, model->rigged, eye_);
    bounds.radius += 1.1F * kMostTrampledMetres * trample;
    // One that is not finite would spoil the sorting, and the shadows of all the others.
    if (!std::isfinite(bounds.radius + glm::length(bounds.center))) return;

    const size_t first = data_.size();
    data_.emplace_back(PackInstance(bent, model->rigged, eye_, extras_)).origin.w = trample;
    if (bend_view_ != BendView::kShaded) {
      const BentBody other = bend_view_ == BendView::kMotion
                                 ? BendBody(body, model->rigged, scene_, find, kMotionSeconds)
                                 : Becalmed(bent);
      data_.emplace_back(PackInstance(other, model->rigged, eye_, extras_)).origin.w = trample;
    }
    bounds_.resize(data_.size(), bounds);
    // A cluster shows neither a body that crumbles nor an actor with its clothes taken off.
    Enlist(crumble != CrumblingBodies::kWhole || model != models_.Find(body.model)
               ? Detail{{{&model->gpu}}}
               : ChooseDetail(body, bent, bounds, *model, clusters_, scene_, quality_),
           first, IsMirrored(bent.placement),
           VariantOf(bent) | (trample > 0 ? kVariantTrampled : 0), crumble);
  }

  // Puts the newest instance, whose data starts at `first`, in a group for each of its forms.
  void Enlist(const Detail& detail, size_t first, bool mirrored, int variant, int crumble) {
    const size_t end = data_.size();
    bounds_[first].radius += detail.overhang;
    const Sphere bounds = bounds_[first];
    for (const Form& form : detail.forms) {
      const bool fades = form.fade != 0;
      GroupFor(*form.model, mirrored, variant | (fades ? kVariantFading : 0), form.role, crumble)
          .members.push_back(fades ? data_.size() : first);
      for (size_t i = first; fades && i < end; ++i) {
        data_.push_back(data_[i]);
        data_.back().fade.x = form.fade;
      }
    }
    bounds_.resize(data_.size(), bounds);
  }

  // Groups keep the order in which they first appear, so that ties in depth always fall one way.
  Group& GroupFor(const std::shared_ptr<const GpuModel>& model, bool mirrored, int variant,
                  const Role& role = {}, int crumble = CrumblingBodies::kWhole) {
    const auto [found, is_new] = group_indices_.try_emplace(
        {model.get(), mirrored, variant, role.bits(), crumble}, groups_.size());
    if (is_new) groups_.push_back({model, mirrored, variant, {}, role.casts, role, crumble});
    return groups_[found->second];
  }

  const v1::Scene& scene_;
  const ModelCache& models_;
  const ClusterCache& clusters_;
  Quality quality_;
  const Wardrobe& wardrobe_;
  const Terrain* terrain_;
  const v1::TrampleState& marks_;
  glm::dvec3 eye_;
  BendView bend_view_;
  std::vector<glm::vec4> extras_ = {glm::vec4(0)};
  std::vector<InstanceData> data_;
  std::vector<Sphere> bounds_;
  std::map<const std::vector<glm::mat4>*, Pose> poses_;
  std::vector<Group> groups_;
  std::map<std::tuple<const GpuModel*, bool, int, int, int>, size_t> group_indices_;
};

}  // namespace

DrawList BuildDrawList(const Snapshot& snapshot, const Cast& cast, const View& view,
                       const Quality& quality, const CrumblingBodies& crumbling) {
  const auto& [models, clusters, scenery, wardrobe, crowds, other_casters] = cast;
  Population population(snapshot, models, clusters, wardrobe, scenery.terrain(), view, quality,
                        crumbling);
  for (const CrowdMember& member : crowds.members()) population.AddMember(member);
  const glm::mat4 camera = ClipFromWorld(view.camera, view.aspect());
  DrawList list;
  if (quality.most_triangles > 0) {
    list.left_out = population.KeepNearest(Frustum(camera), quality.most_triangles);
  }
  for (const Prop& prop : scenery.props()) population.AddProp(prop);
  for (const Prop& prop : wardrobe.props()) population.AddProp(prop);
  const double ground =
      scenery.terrain() != nullptr ? scenery.terrain()->HeightAt(view.camera.target) : 0;
  std::vector<Sphere> casters = population.Casters();
  casters.insert(casters.end(), other_casters.begin(), other_casters.end());
  list.cascades = FitCascades(view.camera, view.aspect(), casters, quality.shadow_texels, ground);
  population.AddView(camera, AxesOf(view.camera)[2], view.cull, list);
  for (const Cascade& cascade : list.cascades.nearest_first) {
    population.AddView(cascade.ClipFromWorld(), -SunAxes()[2], view.cull, list);
  }
  list.instances = population.TakeData();
  list.extras = population.TakeExtras();
  return list;
}

}  // namespace squall::render
