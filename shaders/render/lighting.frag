#version 450
// Lights the G-buffer, adds haze, and maps the result to display values.
#extension GL_EXT_control_flow_attributes : require

#include "shaders/render/daylight.glsl"
#include "shaders/render/frame.glsl"
#include "shaders/render/shadow.glsl"
#include "shaders/render/surface.glsl"

// Light that has passed through a leaf is warmer than light that bounces off it.
const vec3 kThroughLeaf = vec3(1.0, 1.1, 0.45);

layout(set = 0, binding = kDepthBinding) uniform sampler2D depths;
layout(set = 0, binding = kAlbedoBinding) uniform sampler2D albedos;
layout(set = 0, binding = kNormalBinding) uniform sampler2D normals;

layout(location = 0) in vec3 ray;

layout(location = 0) out vec4 out_color;

// A thin surface scatters: it is lit a little even edge-on, and glows when seen against the sun.
vec3 FromSun(Surface surface, float facing, vec3 direction) {
  float thin = surface.translucency;
  float reflected = mix(max(facing, 0.0), max(facing * 0.75 + 0.12, 0.0), thin);
  float through = thin * max(0.2 - facing * 0.8, 0.0) * (0.4 + SunNearness(direction));
  // Leaves too small for the shadow map still shade those deep in a crown.
  return kSunLight * (reflected + kThroughLeaf * through) * mix(1.0, surface.openness, 0.6 * thin);
}

vec3 FromSky(Surface surface) {
  float upward = 0.5 + 0.5 * surface.normal.y;
  vec3 light = mix(kGroundLight, kSkyLight, mix(upward, 0.7, 0.7 * surface.translucency));
  // Sunlight that has bounced about among leaves.
  return (light + 0.04 * kSunLight * surface.translucency) * surface.openness;
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Surface surface = UnpackSurface(texelFetch(albedos, pixel, 0), texelFetch(normals, pixel, 0));
  float metres_ahead = kNearMetres / max(texelFetch(depths, pixel, 0).r, 1e-9);
  float ray_length = length(ray);
  vec3 direction = ray / ray_length;

  float facing = dot(surface.normal, SunDirection());
  vec3 sunward = facing < 0.0 ? -surface.normal : surface.normal;
  float sunshine = Sunshine(ray * metres_ahead, sunward, metres_ahead);
  // Where the sun grazes a smooth sheet, the edge of its own shadow would show its triangles.
  bool is_sheet = abs(surface.translucency - 0.5) < 0.25;
  sunshine *= is_sheet ? smoothstep(0.0, 0.22, abs(facing)) : 1.0;

  vec3 light = FromSun(surface, facing, direction) * sunshine + FromSky(surface);
  light = Hazed(light * LinearFromDisplay(surface.color), direction, metres_ahead * ray_length);
  out_color = WithBrightness(surface.unlit ? surface.color : DisplayFromLinear(ToneMapped(light)));
}
