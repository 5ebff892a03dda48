#version 450
// The farthest depth in each block of pixels, which blades are culled against. It also sizes the
// dispatch that shapes them.

#include "shaders/render/grass/common.glsl"

layout(binding = kGrassDepthBinding) uniform sampler2D depths;

void main() {
  int block = int(gl_GlobalInvocationID.x);
  if (block == 0) {
    uint placed = min(work[kPlacedAt], uint(view.lists.x));
    work[kShapeDispatchAt] = (placed + uint(kGrassGroupThreads) - 1u) / uint(kGrassGroupThreads);
    work[kShapeDispatchAt + 1] = work[kShapeDispatchAt + 2] = 1u;
    work[kNearDrawAt + 1] = work[kFarDrawAt + 1] = 1u;
    work[kFarDrawAt + 2] = uint(view.lists.y * kNearBladeIndices);
  }
  if (block >= view.blocks.x * view.blocks.y) return;
  vec2 first = vec2(block % view.blocks.x, block / view.blocks.x) * float(kDepthBlockPixels);
  vec4 farthest = vec4(1.0);
  for (int i = 0; i < 16; ++i)
    farthest = min(farthest, textureGather(depths, (first + vec2(i & 3, i >> 2) * 2.0 + 1.0) /
                                                       vec2(textureSize(depths, 0))));
  work[kDepthBlocksAt + block] =
      floatBitsToUint(min(min(farthest.x, farthest.y), min(farthest.z, farthest.w)));
}
