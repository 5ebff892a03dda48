#include "client/render/particle_quads.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "common/frame/particle_lists.h"
#include "common/math/exact.h"
#include "common/scene/schema.h"

namespace squall::render {
namespace {

// Nothing this far away can be seen, and the squares of what is nearer stay finite.
constexpr float kFarthestParticle = 1e6F;

glm::u8vec4 ColorBytes(const glm::vec3& color, float opacity) {
  return glm::clamp(glm::vec4(color, opacity), 0.0F, 1.0F) * 255.0F + 0.5F;
}

// One emitter's lists, with its settings where they are empty.
class Swarm {
 public:
  Swarm(const v1::Particles& lists, const v1::Emitter& settings, const glm::dvec3& eye)
      : lists_(lists),
        settings_(settings),
        origin_(ToVector(lists.origin()) - eye),
        color_(ToVector(settings.color())) {}

  const v1::Particles& lists() const { return lists_; }
  const v1::Emitter& settings() const { return settings_; }
  bool Shows(int i) const {
    return lists_.ids(i) != 0 && size(i) > 0 && size(i) < kFarthestParticle &&
           glm::length(position(i)) < kFarthestParticle;
  }
  glm::vec3 position(int i) const { return origin_ + VectorIn(lists_.positions(), i); }
  glm::vec3 color(int i) const { return VectorIn(lists_.colors(), i, color_); }
  float size(int i) const {
    return NumberIn(lists_.sizes(), i, static_cast<float>(settings_.size()));
  }
  float opacity(int i) const {
    return NumberIn(lists_.opacities(), i, static_cast<float>(settings_.opacity()));
  }

 private:
  const v1::Particles& lists_;
  const v1::Emitter& settings_;
  glm::vec3 origin_;
  glm::vec3 color_;
};

class SoftQuads {
 public:
  SoftQuads(const Camera& camera, double aspect, double shaded_rows)
      : axes_(AxesOf(camera)),
        frustum_(ClipFromWorld(camera, aspect)),
        pixel_(static_cast<float>(2 * HalfViewAtOneMetre(camera, aspect).y / shaded_rows)) {}

  void AddSprites(const Swarm& swarm) {
    const auto seconds = static_cast<float>(swarm.settings().streak());
    for (int i = 0; i < swarm.lists().ids_size(); ++i) {
      if (!swarm.Shows(i)) continue;
      const glm::vec3 half_path =
          glm::clamp(VectorIn(swarm.lists().velocities(), i) * (seconds / 2), -1e3F, 1e3F);
      const glm::vec3 middle = swarm.position(i) - half_path;
      if (!frustum_.Touches({middle, swarm.size(i) + glm::length(half_path)})) continue;
      const auto [vertex, radius] = Dab(swarm, i, middle, half_path == glm::vec3(0));
      if (vertex.color.a == 0) continue;
      glm::vec3 across = kernel::DirectionOrZero(glm::cross(half_path, middle));
      glm::vec3 along = kernel::DirectionOrZero(glm::cross(middle, across));
      if (across == glm::vec3(0)) {
        const float angle = NumberIn(swarm.lists().angles(), i);
        const glm::vec2 turn =
            angle == 0 ? glm::vec2(1, 0) : glm::vec2(std::cos(angle), std::sin(angle));
        across = axes_[0] * turn.x + axes_[1] * turn.y;
        along = axes_[1] * turn.x - axes_[0] * turn.y;
      }
      const glm::vec3 reach = along * radius + half_path;
      depths_.push_back(glm::dot(middle, axes_[2]));
      AddEdge(vertex, middle - reach, across * radius, -127);
      AddEdge(vertex, middle + reach, across * radius, 127);
    }
  }

  void AddRibbons(const Swarm& swarm) {
    const v1::Particles& lists = swarm.lists();
    const auto strand = [&](int i) { return NumberIn(lists.strands(), i); };
    std::vector<int> order;
    for (int i = 0; i < lists.ids_size(); ++i) {
      if (swarm.Shows(i) && std::isfinite(strand(i) + lists.ids(i))) order.push_back(i);
    }
    std::ranges::sort(order, {}, [&](int i) { return std::pair(strand(i), lists.ids(i)); });
    for (size_t first = 0, end = 0; first < order.size(); first = end) {
      while (end < order.size() && strand(order[end]) == strand(order[first])) ++end;
      AddStrand(swarm, std::span(order).subspan(first, end - first));
    }
  }

  // A stable radix sort, since there can be a million.
  std::vector<QuadVertex> FarthestFirst() const {
    constexpr int kDigitBits = 11;
    std::vector<uint64_t> keys(depths_.size()), spare(keys.size());
    for (size_t i = 0; i < keys.size(); ++i)
      keys[i] = uint64_t{~std::bit_cast<uint32_t>(std::max(depths_[i], 1e-6F))} << 32 | i;
    for (const int shift : {64 - 2 * kDigitBits, 64 - kDigitBits}) {
      const auto digit = [shift](uint64_t key) { return key >> shift & ((1 << kDigitBits) - 1); };
      std::vector<uint32_t> starts(1 << kDigitBits);
      for (const uint64_t key : keys) ++starts[digit(key)];
      std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
      for (const uint64_t key : keys) spare[starts[digit(key)]++] = key;
      keys.swap(spare);
    }
    std::vector<QuadVertex> sorted(vertices_.size());
    for (size_t i = 0; i < keys.size(); ++i)
      std::copy_n(&vertices_[4 * (keys[i] & UINT32_MAX)], 4, &sorted[4 * i]);
    return sorted;
  }

 private:
  // What is thinner than a pixel is drawn wider and fainter, or it would twinkle.
  std::pair<QuadVertex, float> Dab(const Swarm& swarm, int i, const glm::vec3& at,
                                   bool is_round) const {
    const float size = swarm.size(i), ahead = glm::dot(at, axes_[2]);
    const float radius = std::max(size / 2, 0.9F * pixel_ * ahead), share = size / 2 / radius;
    const float nearness = kernel::Saturate(ahead / size - 0.3F);
    const float cloud = is_round ? kernel::Saturate(3 * size - 0.3F) : 0;
    const float seed =
        kernel::UnitFloat(kernel::MixBits(kernel::ChecksumWord(swarm.lists().ids(i))));
    return {
        {at,
         ColorBytes(swarm.color(i), swarm.opacity(i) * nearness * share * (is_round ? share : 1)),
         {0, 0, 127 * swarm.settings().glow(), 127 * cloud},
         size / 2,
         64 * seed},
        radius};
  }

  void AddEdge(QuadVertex vertex, const glm::vec3& middle, const glm::vec3& side, int8_t along) {
    for (const int sign : {-1, 1}) {
      vertex.position = middle + side * static_cast<float>(sign);
      vertex.shape.x = static_cast<int8_t>(127 * sign);
      vertex.shape.y = along;
      vertices_.push_back(vertex);
    }
  }

  // Neighbouring quads share an edge, and both ends come to a point.
  void AddStrand(const Swarm& swarm, std::span<const int> strand) {
    for (size_t next = 1; next < strand.size(); ++next) {
      const glm::vec3 from = swarm.position(strand[next - 1]), to = swarm.position(strand[next]);
      if (!frustum_.Touches({from, glm::distance(from, to) + swarm.size(strand[next])})) continue;
      depths_.push_back(glm::dot(from + to, axes_[2]) / 2);
      for (const size_t link : {next - 1, next}) {
        const bool is_end = link == 0 || link + 1 == strand.size();
        const glm::vec3 at = swarm.position(strand[link]);
        const glm::vec3 way =
            is_end ? glm::vec3(0)
                   : swarm.position(strand[link + 1]) - swarm.position(strand[link - 1]);
        const auto [vertex, radius] = Dab(swarm, strand[link], at, false);
        AddEdge(vertex, at, kernel::DirectionOrZero(glm::cross(way, at)) * radius, 0);
      }
    }
  }

  glm::mat3 axes_;
  Frustum frustum_;
  float pixel_;  // Its size one metre ahead.
  std::vector<QuadVertex> vertices_;
  std::vector<float> depths_;
};

void AddLeaves(const Swarm& swarm, ParticleQuads& quads) {
  constexpr float kWidthForLength = 0.66F;
  glm::vec3 low(kFarthestParticle), high(-kFarthestParticle);
  for (int i = 0; i < swarm.lists().ids_size(); ++i) {
    if (!swarm.Shows(i)) continue;
    const glm::mat3 axes =
        AxesOfParticle(VectorIn(swarm.lists().normals(), i), VectorIn(swarm.lists().facings(), i));
    const float half = swarm.size(i) / 2 * swarm.opacity(i);
    const glm::vec3 middle = swarm.position(i);
    low = glm::min(low, middle - half);
    high = glm::max(high, middle + half);
    for (int corner = 0; corner < 4; ++corner) {
      const float side = corner % 2 == 0 ? -1 : 1, end = corner < 2 ? -1 : 1;
      // Lit as if it were cupped.
      const glm::vec3 normal = axes[1] * 0.93F - axes[0] * (0.35F * side);
      quads.leaves.push_back({middle + (axes[0] * (side * kWidthForLength) + axes[2] * end) * half,
                              ColorBytes(swarm.color(i), 1), glm::vec4(normal * 127.0F, 0)});
    }
  }
  if (low.x <= high.x) quads.casters.push_back({(low + high) / 2.0F, glm::distance(low, high) / 2});
}

}  // namespace

glm::mat3 AxesOfParticle(const glm::vec3& normal, const glm::vec3& facing) {
  const glm::vec3 up =
      glm::dot(normal, normal) > 1e-6F ? glm::normalize(normal) : glm::vec3(0, 1, 0);
  glm::vec3 right = glm::cross(up, facing);
  if (glm::dot(right, right) < 1e-6F) right = glm::cross(up, {0, 0, 1});
  right = glm::dot(right, right) < 1e-6F ? glm::vec3(1, 0, 0) : glm::normalize(right);
  return {right, up, glm::cross(right, up)};
}

ParticleQuads BuildParticleQuads(const Snapshot& snapshot, const Camera& camera, double aspect,
                                 double shaded_rows) {
  ParticleQuads quads;
  if (snapshot.frame.emitters().empty()) return quads;
  SoftQuads soft(camera, aspect, shaded_rows);
  for (const v1::EmitterState& emitter : snapshot.frame.emitters()) {
    const v1::Emitter* const settings = FindEntity(snapshot.scene.emitters(), emitter.name());
    if (settings == nullptr || settings->muted()) continue;
    const Swarm swarm(emitter.particles(), *settings, camera.position);
    const v1::Emitter::Draw draw = settings->draw();
    if (draw == v1::Emitter::SPRITE || draw == v1::Emitter::STREAK) soft.AddSprites(swarm);
    if (draw == v1::Emitter::RIBBON) soft.AddRibbons(swarm);
    if (draw == v1::Emitter::LEAF) AddLeaves(swarm, quads);
  }
  quads.soft = soft.FarthestFirst();
  return quads;
}

}  // namespace squall::render
