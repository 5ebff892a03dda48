// The lists of a frame's particles, and how they are thinned to a steady subset.
#pragma once

#include <array>
#include <glm/glm.hpp>
#include <span>
#include <vector>

#include "squall/v1/frame.pb.h"

namespace squall {

using FloatList = google::protobuf::RepeatedField<float>;

inline constexpr uint32_t kMostListedParticles = 1 << 20;

struct ParticleList {
  FloatList* numbers;
  int width;   // Numbers to a place.
  float step;  // What it can be rounded to unseen.
};

// The first is the ids.
std::array<ParticleList, 12> ListsOf(v1::Particles& particles);

// Each halving keeps one of every two neighbours: always the same one, but in no pattern.
uint32_t PlaceListedAt(uint32_t index, uint32_t halvings);
inline uint32_t HalvedCount(uint32_t places, uint32_t halvings) {
  return (places + (1U << halvings) - 1) >> halvings;
}

// Halves the longest until about `most` are left in all, so small emitters stay whole.
std::vector<uint32_t> ChooseHalvings(std::span<const uint32_t> lengths, uint32_t most);
void ThinParticles(uint32_t most, v1::Frame& frame);

struct ParticleCounts {
  uint64_t alive = 0;
  uint64_t listed = 0;
};
ParticleCounts CountParticles(const v1::Frame& frame);

// An entry, or `otherwise` where the list has none.
inline float NumberIn(const FloatList& list, int index, float otherwise = 0) {
  return index < list.size() ? list[index] : otherwise;
}
inline glm::vec3 VectorIn(const FloatList& list, int index, const glm::vec3& otherwise = {}) {
  if (3 * index + 2 >= list.size()) return otherwise;
  return {list[3 * index], list[3 * index + 1], list[3 * index + 2]};
}

}  // namespace squall
