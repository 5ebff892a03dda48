#include "client/render/detail.h"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "common/scene/schema.h"

namespace squall::render {
namespace {

// Where `distance` is unset.
constexpr double kSizesToCluster = 6;

double LongestAxis(const glm::dmat3& axes) {
  return std::max({glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2])});
}

// From 0 for the model alone to 1 for the cluster alone.
float ShareOfCluster(double metres, double end, double fade) {
  if (metres >= end) return 1;
  const double start = end * (1 - fade);
  return metres <= start ? 0 : static_cast<float>((metres - start) / (end - start));
}

}  // namespace

Detail ChooseDetail(const FrameBody& body, const BentBody& bent, const Sphere& bounds,
                    const SceneModel& model, const ClusterCache& clusters, const v1::Scene& scene,
                    const Quality& quality) {
  const GpuCluster* cluster = clusters.Find(body.model);
  // A cluster has no skin, so it cannot take a pose.
  if (cluster == nullptr || !bent.joints.empty()) return {{{&model.gpu}}};
  const v1::Cards& cards = scene.models().at(body.model).cards();
  const v1::Instance* instance = body.is_actor ? nullptr : FindEntity(scene.instances(), body.name);
  const v1::Instance::Detail asked = instance != nullptr ? instance->detail() : v1::Instance::AUTO;
  if (asked == v1::Instance::SOURCE || (asked != v1::Instance::CARDS && !cards.enabled()))
    return {{{&model.gpu}}};

  const glm::vec3 sides = model.rigged.rig->measures().bounds.size();
  const double scale = LongestAxis(bent.placement.basis);
  const double size = std::max({sides.x, sides.y, sides.z}) * scale;
  const double end = cards.has_distance()
                         ? cards.distance() * scale / LongestAxis(model.rigged.fit.basis)
                         : kSizesToCluster * size;
  // On a budget, a few whole trees would crowd out hundreds of clusters. So the fade keeps its size
  // in shaded pixels, and comes nearer as the resolution falls.
  const double nearer = quality.most_triangles > 0 ? std::min(quality.resolution, 1.0F) : 1;
  const float share = asked == v1::Instance::CARDS
                          ? 1
                          : ShareOfCluster(glm::length(bounds.center), end * nearer, cards.fade());

  Detail detail{.overhang = static_cast<float>(cluster->figures.error * size)};
  if (share == 1) {
    detail.forms.push_back({&cluster->gpu, {.is_cluster = true}});
    return detail;
  }
  const bool casts = !cards.shadow();
  detail.forms.push_back({&model.gpu, {.casts = casts}, share});
  if (share > 0) {
    detail.forms.push_back(
        {&cluster->gpu, {.casts = casts, .counted = false, .is_cluster = true}, -share});
  }
  if (!casts)
    detail.forms.push_back({&cluster->gpu, {.seen = false, .counted = false, .is_cluster = true}});
  return detail;
}

}  // namespace squall::render
