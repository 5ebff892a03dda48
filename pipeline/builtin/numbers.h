// Arithmetic for generators. It avoids libm, whose results differ between machines.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <string_view>

namespace squall::builtin {

inline constexpr glm::vec3 kUp(0, 1, 0);

// Successive leaves at this angle shade each other least.
inline constexpr float kGoldenDegrees = 137.508F;

inline float Sine(float degrees) {
  const float turns = degrees / 360 - std::floor(degrees / 360 + 0.25F);
  const float x = 6.2831853F * (turns > 0.25F ? 0.5F - turns : turns);
  const float xx = x * x;
  return x * (1 - xx / 6 * (1 - xx / 20 * (1 - xx / 42 * (1 - xx / 72 * (1 - xx / 110)))));
}

inline float Cosine(float degrees) { return Sine(degrees + 90); }

inline float Share(int index, int last) {
  return last > 0 ? static_cast<float>(index) / static_cast<float>(last) : 0.5F;
}

// Level, and turning from +Z toward +X.
inline glm::vec3 Compass(float degrees) { return {Sine(degrees), 0, Cosine(degrees)}; }

// Turns a unit vector toward another that is square to it.
inline glm::vec3 Tilt(const glm::vec3& from, const glm::vec3& toward, float degrees) {
  return from * Cosine(degrees) + toward * Sine(degrees);
}

// A unit vector square to `direction`, and level if it can be.
inline glm::vec3 Sideways(const glm::vec3& direction) {
  const glm::vec3 level = glm::cross(direction, kUp);
  return glm::normalize(glm::length(level) > 1e-3F ? level : glm::cross(direction, {0, 0, 1}));
}

// Random numbers that are asked for by name, and so do not depend on the order of asking.
class Dice {
 public:
  explicit Dice(uint32_t seed) : seed_(seed) {}

  // Dice of its own for each of many things.
  Dice operator[](int index) const { return Dice(Mix(seed_, index)); }

  Dice operator[](std::string_view name) const {
    uint32_t seed = seed_;
    for (const unsigned char letter : name) seed = seed * 131 + letter;
    return Dice(Mix(seed, 0));
  }

  float Unit() const { return static_cast<float>(seed_ >> 8) / (1 << 24); }

  float Between(std::string_view name, float low, float high) const {
    return low + (high - low) * (*this)[name].Unit();
  }

  float Within(std::string_view name, float reach) const { return Between(name, -reach, reach); }

  glm::vec3 InCube(std::string_view name, float reach) const {
    const Dice own = (*this)[name];
    return {own.Within("x", reach), own.Within("y", reach), own.Within("z", reach)};
  }

  // Smooth noise from 0 to 1 that repeats across the unit square, with that many cells.
  float Noise(const glm::vec2& at, const glm::ivec2& cells) const {
    const glm::vec2 scaled = glm::fract(at) * glm::vec2(cells);
    const glm::ivec2 cell(scaled);
    const glm::vec2 ease = glm::smoothstep(0.0F, 1.0F, scaled - glm::vec2(cell));
    const auto row = [&](int y) {
      const Dice own = (*this)[y % cells.y];
      return glm::mix(own[cell.x % cells.x].Unit(), own[(cell.x + 1) % cells.x].Unit(), ease.x);
    };
    return glm::mix(row(cell.y), row(cell.y + 1), ease.y);
  }

 private:
  static uint32_t Mix(uint32_t seed, uint32_t index) {
    uint32_t bits = seed * 0x9E3779B1U + index + 1;
    bits = (bits ^ bits >> 16) * 0x85EBCA6BU;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35U;
    return bits ^ bits >> 16;
  }

  uint32_t seed_;
};

}  // namespace squall::builtin
