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
  Population(const Snapshot& snapshot, const ModelCache& models, const glm::dvec3& eye)
      : models_(models), eye_(eye) {
    for (const v1::InstanceState& instance : snapshot.frame.instances()) {
      Add(instance.model(), instance.placement(), ToVector(instance.sway()));
    }
    for (const v1::ActorState& actor : snapshot.frame.actors()) {
      Add(actor.model(), actor.placement(), glm::dvec3(0));
    }
  }

  std::vector<InstanceData> TakeData() { return std::move(data_); }

  // Draws nothing beyond the distance at which those in view run over the budget, but always the
  // nearest. Returns how many in view that leaves out.
  uint64_t KeepNearest(const Frustum& frustum, uint64_t most_triangles) {
    std::vector<std::pair<float, uint64_t>> seen;
    for (const Group& group : groups_) {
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

  std::vector<Sphere> Casters() const {
    std::vector<Sphere> casters;
    for (const Group& group : groups_) {
      for (const uint32_t index : group.members) casters.push_back(bounds_[index]);
    }
    return casters;
  }

  // Drawing the nearest first lets the depth test reject the most.
  void AddView(const glm::mat4& clip_from_world, const glm::vec3& forward, bool cull,
               DrawList& list) const {
    const Frustum frustum(clip_from_world);
    std::vector<Batch>& batches = list.views.emplace_back();
    std::vector<std::pair<float, uint32_t>> seen;
    for (const Group& group : groups_) {
      seen.clear();
      for (const uint32_t index : group.members) {
        if (cull && !frustum.Touches(bounds_[index])) continue;
        seen.emplace_back(glm::dot(bounds_[index].center, forward), index);
      }
      if (seen.empty()) continue;
      std::ranges::sort(seen);
      batches.push_back({group.model, group.mirrored, static_cast<uint32_t>(list.visible.size()),
                         static_cast<uint32_t>(seen.size())});
      for (const auto& [distance, index] : seen) list.visible.push_back(index);
    }
  }

 private:
  struct Group {
    std::shared_ptr<const GpuModel> model;
    bool mirrored = false;
    std::vector<uint32_t> members;
  };

  float DistanceTo(uint32_t index) const { return glm::length(bounds_[index].center); }

  void Add(const std::string& model_name, const v1::Placement& where, const glm::dvec3& sway) {
    const SceneModel* model = models_.Find(model_name);
    if (model == nullptr) return;
    Transform placement = ToTransform(where) * model->fit;
    placement.position -= eye_;
    const PosedInstance posed = PoseInstance(model->gpu->bounds, placement, sway);
    // One that is not finite would spoil the sorting, and the shadows of all the others.
    if (!std::isfinite(posed.bounds.radius + glm::length(posed.bounds.center))) return;

    GroupFor(model->gpu, IsMirrored(placement)).members.push_back(data_.size());
    data_.push_back(posed.data);
    bounds_.push_back(posed.bounds);
  }

  // Groups keep the order in which they first appear, so that ties in depth always fall one way.
  Group& GroupFor(const std::shared_ptr<const GpuModel>& model, bool mirrored) {
    const auto [found, is_new] =
        group_indices_.try_emplace({model.get(), mirrored}, groups_.size());
    if (is_new) groups_.push_back({model, mirrored});
    return groups_[found->second];
  }

  const ModelCache& models_;
  glm::dvec3 eye_;
  std::vector<InstanceData> data_;
  std::vector<Sphere> bounds_;
  std::vector<Group> groups_;
  std::map<std::pair<const GpuModel*, bool>, size_t> group_indices_;
};

}  // namespace

DrawList BuildDrawList(const Snapshot& snapshot, const ModelCache& models, const View& view,
                       const Quality& quality) {
  Population population(snapshot, models, view.camera.position);
  const glm::mat4 camera = ClipFromWorld(view.camera, view.aspect());
  DrawList list;
  if (quality.most_triangles > 0) {
    list.left_out = population.KeepNearest(Frustum(camera), quality.most_triangles);
  }
  list.cascades =
      FitCascades(view.camera, view.aspect(), population.Casters(), quality.shadow_texels);
  population.AddView(camera, AxesOf(view.camera)[2], view.cull, list);
  for (const Cascade& cascade : list.cascades.nearest_first) {
    population.AddView(cascade.ClipFromWorld(), -SunAxes()[2], view.cull, list);
  }
  list.instances = population.TakeData();
  return list;
}

}  // namespace squall::render
