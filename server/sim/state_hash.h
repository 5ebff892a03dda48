#pragma once

#include <bit>
#include <cstdint>
#include <glm/vec3.hpp>
#include <string_view>

namespace squall {

// Hashes state that lives on the host: a sum of mixed index and word pairs, with -0 as 0.
class StateHash {
 public:
  void AddWord(uint64_t word) { sum_ += Mix(word + 0x9e3779b97f4a7c15 * ++count_); }
  void Add(double number) { AddWord(std::bit_cast<uint64_t>(number + 0.0)); }
  void Add(const glm::dvec3& vector) {
    for (int axis = 0; axis < 3; ++axis) Add(vector[axis]);
  }
  void Add(std::string_view text) {
    for (const char c : text) AddWord(static_cast<unsigned char>(c));
  }

  // 0 if nothing has been added.
  uint64_t value() const { return sum_; }

 private:
  // The finaliser of SplitMix64.
  static uint64_t Mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

  uint64_t sum_ = 0;
  uint64_t count_ = 0;
};

}  // namespace squall
