// Between the sRGB values that images store and linear light. All shares run from 0 to 1.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace squall {

inline double LightOfSrgb(double share) {
  return share <= 0.04045 ? share / 12.92 : std::pow((share + 0.055) / 1.055, 2.4);
}

inline double SrgbOfLight(double light) {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

// The same for bytes, by table. Every byte survives the round trip.
class SrgbBytes {
 public:
  static const SrgbBytes& Get() {
    static const SrgbBytes tables;
    return tables;
  }

  float Decode(uint8_t byte) const { return light_[byte]; }
  uint8_t Encode(float light) const {
    const float step = std::clamp(light, 0.0F, 1.0F) * kSteps + 0.5F;
    return bytes_[static_cast<int>(step)];
  }

 private:
  static constexpr int kSteps = 16'383;

  SrgbBytes() {
    for (int i = 0; i < 256; ++i) light_[i] = static_cast<float>(LightOfSrgb(i / 255.0));
    for (int i = 0; i <= kSteps; ++i) bytes_[i] = std::lround(255 * SrgbOfLight(1.0 * i / kSteps));
  }

  std::array<float, 256> light_{};
  std::array<uint8_t, kSteps + 1> bytes_{};
};

}  // namespace squall
