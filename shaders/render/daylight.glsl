// The sun, the sky and the haze, in linear light, and how that light reaches the display.
#ifndef SQUALL_SHADERS_RENDER_DAYLIGHT_GLSL_
#define SQUALL_SHADERS_RENDER_DAYLIGHT_GLSL_

#include "shaders/render/frame.glsl"

const vec3 kSunLight = vec3(2.3, 2.05, 1.65);
const vec3 kSkyLight = vec3(0.50, 0.62, 0.82);
const vec3 kGroundLight = vec3(0.30, 0.32, 0.20);
const vec3 kZenith = vec3(0.055, 0.255, 0.68);
const vec3 kHorizon = vec3(0.86, 1.08, 1.35);
const vec3 kSunGlow = vec3(0.62, 0.62, 0.36);

// Haze hides about half of what is this far away. It lies low, so from higher up one sees farther.
const float kHazeMetres = 380.0;
const float kHazeThinning = 10.0;

vec3 SunDirection() { return normalize(kTowardSun); }

// 1 when looking at the sun, falling to 0 at right angles to it.
float SunNearness(vec3 direction) {
  float nearness = max(dot(direction, SunDirection()), 0.0);
  nearness *= nearness;
  return nearness * nearness;
}

vec3 HazeColor(vec3 direction) { return kHorizon + kSunGlow * SunNearness(direction); }

vec3 Hazed(vec3 light, vec3 direction, float metres) {
  float depth = metres / (kHazeMetres + kHazeThinning * abs(frame.eye.y));
  depth *= (depth + 0.08) / (depth * 0.25 + 1.0);
  return mix(HazeColor(direction), light, 1.0 / (1.0 + depth));
}

// Both are within 1% of sRGB, without a power.
vec3 LinearFromDisplay(vec3 value) { return value * value * (0.74 + 0.26 * value); }
vec3 DisplayFromLinear(vec3 light) {
  vec3 root = sqrt(light);
  return root * (1.125 + root * (root * 0.075 - 0.2));
}

// Leaves dark and middle tones nearly as they are, and rolls highlights off toward white.
vec3 ToneMapped(vec3 light) { return light * inversesqrt(1.0 + light * light); }

// Alpha carries the brightness, by which anti-aliasing finds edges.
vec4 WithBrightness(vec3 display) { return vec4(display, dot(display, vec3(0.3, 0.59, 0.11))); }

#endif  // SQUALL_SHADERS_RENDER_DAYLIGHT_GLSL_
