#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace squall::bake {

// Disjoint sets of the numbers below a count.
class Sets {
 public:
  explicit Sets(size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  uint32_t Find(uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  // The joined set goes by the name that `kept` had.
  void Join(uint32_t kept, uint32_t other) { parents_[Find(other)] = Find(kept); }

 private:
  std::vector<uint32_t> parents_;
};

}  // namespace squall::bake
