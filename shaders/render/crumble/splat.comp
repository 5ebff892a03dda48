#version 450
// Draws motes into an image of splats. Most cover a pixel or two, and to set each up as a primitive
// would cost several times as much. One is lit as a sprite is, and the scene hides all of it or
// none.
#extension GL_EXT_control_flow_attributes : require

#include "shaders/render/crumble/layout.h"
#include "shaders/render/crumble/splat.glsl"
#include "shaders/render/daylight.glsl"
#include "shaders/render/shadow.glsl"

layout(local_size_x = kMoteGroupSize) in;

layout(binding = kSplatStepBinding, std140) uniform StepBlock { MoteStep now; };
layout(binding = kDepthBinding) uniform sampler2D depths;
layout(binding = kSplatsBinding, r32ui) uniform uimage2D splats;
layout(binding = kSplatMotesBinding, std430) readonly buffer MotesBlock { Mote motes[]; };

const float kWidestPixels = 40.0;

vec3 Lit(vec4 color, vec3 place, float metres_ahead) {
  float sunshine = Sunshine(place, SunDirection(), metres_ahead);
  vec3 light = 0.8 * kSkyLight + kSunLight * (0.08 + 0.4 * sunshine);
  light = Hazed(light * LinearFromDisplay(color.rgb), normalize(place), length(place));
  return mix(DisplayFromLinear(ToneMapped(light)), color.rgb, color.a);
}

// Covers the pixels whose centres lie in a square, or in a disc if its corners would show.
void Cover(vec2 center, float width, uint splat) {
  ivec2 first = max(ivec2(floor(center - 0.5 * width + 0.5)), 0);
  ivec2 last = min(ivec2(floor(center + 0.5 * width - 0.5)), imageSize(splats) - 1);
  ivec2 pixel = first;
  do {
    if (pixel.x <= last.x && pixel.y <= last.y &&
        (width < 3.0 || distance(vec2(pixel) + 0.5, center) < 0.55 * width))
      imageAtomicMax(splats, pixel, splat ^ ScrambleAt(pixel));
    pixel = pixel.x < last.x ? pixel + ivec2(1, 0) : ivec2(first.x, pixel.y + 1);
  } while (pixel.y <= last.y);
}

void main() {
  uint index = gl_GlobalInvocationID.x;
  if (index >= uint(motes.length())) return;
  vec3 place = motes[index].position + now.anchor_from_eye;
  float size = motes[index].size;
  vec4 clip = frame.clip_from_world[0] * vec4(place, 1.0);
  if (!(clip.w > kNearMetres && max(abs(clip.x), abs(clip.y)) < clip.w)) return;
  ivec2 extent = textureSize(depths, 0);
  vec2 center = (clip.xy / clip.w * 0.5 + 0.5) * vec2(extent);
  float scene = texelFetch(depths, min(ivec2(center), extent - 1), 0).r;
  float pixels = size * now.pixels_per_metre / clip.w;
  // Of those smaller than a pixel, as many are drawn as they would cover.
  if (UnitFloat(motes[index].tag) >= 1.05 * pixels * pixels ||
      (clip.w - size) * scene >= kNearMetres)
    return;
  Cover(center, clamp(pixels, 1.0, kWidestPixels),
        PackSplat(Lit(unpackUnorm4x8(motes[index].color), place, clip.w), clip.w));
}
