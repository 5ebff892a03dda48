// Overlays are drawn at the picture's own size, so they test the scene's depth themselves.

#include "shaders/render/frame.glsl"

layout(set = 0, binding = kDepthBinding) uniform sampler2D depths;

// `place` is a clip position after the division by w.
bool IsBehindScene(vec3 place) {
  // What lies on a surface counts as in front of it.
  const float kLeeway = 1.004;
  return place.z * kLeeway < textureLod(depths, place.xy * 0.5 + 0.5, 0.0).r;
}
