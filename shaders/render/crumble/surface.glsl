// What a fragment of a crumbling model can ask.

#include "shaders/render/crumble/layout.h"

layout(set = 2, binding = kCrumblesBinding, std140) uniform CrumbleBlock { Crumble crumble; };
// 16 bits, with the high byte in red.
layout(set = 2, binding = kCrumbleImageBinding) uniform sampler2D pattern_texture;

layout(location = 8) in vec3 rest_position;

uint LevelHere(vec2 at) {
  vec2 bytes = textureLod(pattern_texture, at * crumble.pattern.tiling, 0.0).rg;
  return CrumbleLevel(crumble.pattern, rest_position, (bytes.x * 256.0 + bytes.y) / 257.0);
}

// Chars a colour near the front. Returns whether it glows, and so needs no light.
bool CharEdge(uint level, inout vec3 color) {
  float left = (float(level) / float(kCrumbleLevels) - crumble.front) / max(crumble.edge, 1e-9);
  if (crumble.edge == 0.0 || left >= 1.0) return false;
  color = mix(crumble.char_color, color, smoothstep(0.5, 1.0, left));
  float heat = 1.0 - max(left, 0.0) / max(crumble.edge_glow, 1e-9);
  if (crumble.edge_glow == 0.0 || heat <= 0.0) return false;
  color = mix(color, crumble.glow_color, min(1.6 * heat, 1.0)) * (1.0 + heat * heat * heat);
  return true;
}
