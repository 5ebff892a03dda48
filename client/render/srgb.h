// Between linear light and display (sRGB) values.
#pragma once

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/exponential.hpp>
#include <glm/gtc/type_precision.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <glm/vector_relational.hpp>

namespace squall::render {

inline float DisplayFromLinear(float light) {
  light = std::clamp(light, 0.0F, 1.0F);
  return light < 0.0031308F ? 12.92F * light : 1.055F * std::pow(light, 1 / 2.4F) - 0.055F;
}

inline glm::vec3 DisplayFromLinear(const glm::vec3& light) {
  return {DisplayFromLinear(light.r), DisplayFromLinear(light.g), DisplayFromLinear(light.b)};
}

inline glm::vec3 LinearFromDisplay(const glm::vec3& shown) {
  return glm::mix(glm::pow((shown + 0.055F) / 1.055F, glm::vec3(2.4F)), shown / 12.92F,
                  glm::lessThan(shown, glm::vec3(0.04045F)));
}

inline glm::u8vec4 ToBytes(const glm::vec4& shares) {
  return {glm::clamp(shares, 0.0F, 1.0F) * 255.0F + 0.5F};
}

}  // namespace squall::render
