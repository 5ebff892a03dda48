#include "pipeline/bake/streams.h"

#include <algorithm>

#include "common/bend/bake_asset.h"
#include "common/math/exact.h"

namespace squall::bake {
namespace {

// From a place, so that it does not depend on the order of the file.
float PhaseAt(const glm::vec3& place) {
  uint32_t hash = 0;
  for (int axis = 0; axis < 3; ++axis) {
    hash = kernel::HashPair(hash, kernel::ChecksumWord(place[axis]));
  }
  return kernel::UnitFloat(hash);
}

// The branch and the twig that a point is on. Either may be null.
std::array<const Bone*, 2> BonesOf(const Binding& binding, const PointBinding& bound) {
  if (bound.bone == kNone) return {};
  const Bone& bone = binding.bones[bound.bone];
  if (bone.parent == kNone) return {&bone, nullptr};
  return {&binding.bones[bone.parent], &bone};
}

// All of a branch must feel one wind, or it would come apart.
glm::vec3 LimbPlace(const Mesh& mesh, const Binding& binding, const PointBinding& bound) {
  if (const Bone* branch = BonesOf(binding, bound)[0]) return (branch->origin + branch->tip) * 0.5F;
  return bound.group == kNone ? bound.foot : mesh.points[bound.group];
}

// Zones gather around limbs that lie as far from each other as can be.
std::vector<uint8_t> FindZones(const Mesh& mesh, const Binding& binding) {
  std::vector<glm::vec3> places;
  Indices points;
  for (uint32_t point = 0; point < binding.points.size(); ++point) {
    const PointBinding& bound = binding.points[point];
    if (bound.bone == kNone && bound.group == kNone) continue;
    places.push_back(LimbPlace(mesh, binding, bound));
    points.push_back(point);
  }
  std::vector<uint8_t> zones(binding.points.size(), 0);
  std::vector<float> nearest(places.size(), kFar);
  for (int zone = 0; zone < kMostZones && !places.empty(); ++zone) {
    const glm::vec3 seed = places[std::ranges::max_element(nearest) - nearest.begin()];
    for (size_t i = 0; i < places.size(); ++i) {
      const float squared = glm::dot(places[i] - seed, places[i] - seed);
      if (squared >= nearest[i]) continue;
      nearest[i] = squared;
      zones[points[i]] = zone;
    }
  }
  return zones;
}

// Leaves' edges move along their normals, which would tear a point that has several.
std::vector<bool> FindCreases(const Job& job) {
  std::vector<glm::vec3> first(job.mesh.points.size(), glm::vec3(0));
  std::vector<bool> creased(first.size());
  for (int part = 0; part < job.model.parts_size(); ++part) {
    const auto normals = Normals(job.model.parts(part));
    for (size_t vertex = 0; vertex < normals.size(); ++vertex) {
      const uint32_t point = job.mesh.point_of_vertex[part][vertex];
      if (point == kNone) continue;
      if (first[point] == glm::vec3(0)) first[point] = normals[vertex];
      if (glm::distance(first[point], normals[vertex]) > 0.001F) creased[point] = true;
    }
  }
  return creased;
}

// In the order of kWindAttributes.
std::array<glm::vec4, kWindAttributes.size()> ValuesAt(const Mesh& mesh, const Binding& binding,
                                                       uint32_t point, int zone) {
  const PointBinding& bound = binding.points[point];
  const glm::vec3& position = mesh.points[point];
  const float phase = bound.group == kNone ? 0 : PhaseAt(mesh.points[bound.group]);
  const auto origin = [&](const Bone* bone) {
    return bone == nullptr ? glm::vec4(0) : glm::vec4(bone->origin - position, PhaseAt(bone->tip));
  };
  const auto axis = [&](const Bone* bone) {
    return bone == nullptr ? glm::vec4(0) : glm::vec4(bone->tip - bone->origin, 0);
  };
  const auto [branch, twig] = BonesOf(binding, bound);
  return {glm::vec4(bound.pivot - position, bound.mask),
          glm::vec4(bound.reach, phase, zone, bound.trunk_length),
          glm::vec4(bound.foot - position, bound.share),
          origin(branch),
          axis(branch),
          origin(twig),
          axis(twig),
          glm::vec4(bound.edge * bound.mask, phase, 1 - bound.mask * bound.mask, 1)};
}

}  // namespace

void AddStream(std::string_view name, const std::vector<glm::vec4>& values,
               v1::BakeAsset::Part& part) {
  if (std::ranges::all_of(values, [](const glm::vec4& value) { return value == glm::vec4(0); })) {
    return;
  }
  v1::VertexAttribute& attribute = *part.add_attributes();
  attribute.set_name(std::string(name));
  attribute.set_type(v1::VertexAttribute::FLOAT32);
  attribute.set_components(4);
  attribute.set_data(values.data(), values.size() * sizeof(glm::vec4));
}

void WriteStreams(const Job& job, const Binding& binding, const std::string& colors,
                  v1::BakeAsset& bake) {
  const std::vector<uint8_t> zones = FindZones(job.mesh, binding);
  const std::vector<bool> creased = FindCreases(job);
  for (int part = 0; part < job.model.parts_size(); ++part) {
    const Indices& points = job.mesh.point_of_vertex[part];
    const AttributeView painted(job.model.parts(part), colors);
    std::array<std::vector<glm::vec4>, kWindAttributes.size()> streams;
    for (auto& stream : streams) stream.resize(points.size(), glm::vec4(0));
    for (size_t vertex = 0; vertex < points.size(); ++vertex) {
      const uint32_t point = points[vertex];
      if (point == kNone) continue;
      auto values = ValuesAt(job.mesh, binding, point, zones[point]);
      if (creased[point]) values.back().r = 0;
      if (!painted.empty()) values.back() = painted[vertex];
      for (size_t i = 0; i < streams.size(); ++i) streams[i][vertex] = values[i];
    }
    v1::BakeAsset::Part& written = *bake.add_parts();
    for (size_t i = 0; i < streams.size(); ++i) AddStream(kWindAttributes[i], streams[i], written);
  }
  for (const Bone& bone : binding.bones) {
    if (bone.parent == kNone) {
      bake.set_branches(bake.branches() + 1);
    } else {
      bake.set_twigs(bake.twigs() + 1);
    }
  }
}

}  // namespace squall::bake
