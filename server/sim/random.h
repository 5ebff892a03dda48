#pragma once

#include <cstdint>
#include <string_view>

#include "common/math/exact.h"

namespace squall {

// A number that follows from the scene's seed and an entity's name.
inline uint32_t RandomFor(uint32_t seed, std::string_view name) {
  uint32_t hash = kernel::MixBits(seed);
  for (const char letter : name) hash = kernel::HashPair(hash, static_cast<unsigned char>(letter));
  return hash;
}

}  // namespace squall
