#include "common/bend/sample.h"

#include <algorithm>
#include <set>

#include "common/scene/path.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

// One from each of `count` equal stretches. Its place in the stretch varies, or a stride that
// matched the size of a leaf would pick only roots.
std::vector<size_t> ChooseVertices(size_t total, size_t count) {
  count = std::min(count, total);
  std::vector<size_t> chosen;
  for (size_t i = 0; i < count; ++i) {
    const size_t begin = i * total / count, end = (i + 1) * total / count;
    chosen.push_back(begin + kernel::MixBits(i) % (end - begin));
  }
  return chosen;
}

}  // namespace

std::vector<BentSampler::Vertex> BentSampler::ChooseFrom(const RiggedModel& rigged) const {
  const v1::ModelAsset& asset = rigged.rig->model();
  size_t total = 0;
  for (const v1::ModelPart& part : asset.parts()) total += Positions(part).size();
  const std::vector<size_t> chosen = ChooseVertices(total, count_);
  std::vector<Vertex> sampled;
  size_t first = 0;
  for (int part = 0; part < asset.parts_size(); ++part) {
    const Rig::Vertices vertices = rigged.rig->VerticesOf(part);
    const std::vector<Influence> influences =
        rigged.skinning ? rigged.skinning->InfluencesOf(part) : std::vector<Influence>();
    while (sampled.size() < chosen.size() && chosen[sampled.size()] < first + vertices.size()) {
      const size_t i = chosen[sampled.size()] - first;
      sampled.push_back({Positions(asset.parts(part))[i], Normals(asset.parts(part))[i],
                         vertices[i], influences.empty() ? Influence{} : influences[i]});
    }
    first += vertices.size();
  }
  return sampled;
}

absl::StatusOr<BentSamples> BentSampler::Sample(const v1::Frame& frame, const v1::Scene& scene) {
  std::set<std::string> used;
  ForEachBody(frame, [&](const FrameBody& body) { used.insert(body.model); });
  for (const std::string& name : used) {
    const v1::Model* settings = FindEntity(scene.models(), name);
    if (settings == nullptr) return BadInput("the scene has no {}", JoinPath("models", name));
    const std::string source =
        fmt::format("{} {} {}", settings->asset(), settings->baked(), settings->height());
    if (models_[name].source == source) continue;
    const auto rig = Rig::Load(assets_, *settings);
    if (!rig.ok()) return WithContext(JoinPath("models", name), rig.status());
    const RiggedModel rigged = RigModel(*rig, *settings);
    models_[name] = {source, rigged, ChooseFrom(rigged)};
  }
  const auto find_model = [&](const std::string& name) {
    const auto found = models_.find(name);
    return found == models_.end() ? nullptr : &found->second.rigged;
  };
  BentSamples samples;
  ForEachBody(frame, [&](const FrameBody& body) {
    const Model& model = models_.at(body.model);
    const BentBody bent = BendBody(body, model.rigged, scene, find_model);
    std::vector<glm::dvec3>& places =
        (body.is_actor ? samples.actors : samples.instances)[body.name];
    places.clear();
    for (const Vertex& vertex : model.vertices) {
      const kernel::BentPoint point =
          BendVertexOf(bent, vertex.position, vertex.normal, vertex.bend, vertex.influence);
      places.push_back(bent.placement.position + glm::dvec3(point.position));
    }
  });
  return samples;
}

}  // namespace squall
