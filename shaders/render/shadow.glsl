// Looks up the sun's shadow map.

#include "shaders/render/daylight.glsl"
#include "shaders/render/frame.glsl"

layout(constant_id = 0) const int kCascades = kMostCascades;
layout(constant_id = 1) const bool kSoftShadows = true;

layout(set = 0, binding = kShadowBinding) uniform sampler2DShadow shadow_map;

struct Cascade {
  vec4 scale;
  vec3 offset;
  vec2 tile;
};

mat3 SunAxes() {
  vec3 level = normalize(cross(vec3(0.0, 1.0, 0.0), SunDirection()));
  return mat3(level, cross(SunDirection(), level), SunDirection());
}

// Selects rather than indexes: a software driver reads an indexed array one pixel at a time.
Cascade CascadeAt(float metres_ahead) {
  Cascade chosen = Cascade(frame.cascade_scale[0], frame.cascade_offset[0].xyz, vec2(0.0));
  [[unroll]] for (int i = 1; i < kMostCascades; ++i) {
    bool beyond = i < kCascades && metres_ahead > frame.cascade_ends[i - 1];
    chosen.scale = mix(chosen.scale, frame.cascade_scale[i], bvec4(beyond));
    chosen.offset = mix(chosen.offset, frame.cascade_offset[i].xyz, bvec3(beyond));
    chosen.tile = mix(chosen.tile, vec2(i / 2, i % 2), bvec2(beyond));
  }
  return chosen;
}

// Each tap blends four texels' comparisons.
float Filtered(vec2 uv, float depth) {
  if (!kSoftShadows) return textureLod(shadow_map, vec3(uv, depth), 0.0);
  float lit = 0.0;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    vec2 texels_away = vec2(i % 3 - 1, i / 3 - 1);
    lit += textureLod(shadow_map, vec3(uv + texels_away * frame.shadow_map.z, depth), 0.0);
  }
  return lit / 9.0;
}

// The share of the sun that reaches a point. `sunward_normal` is that of its sunlit side.
float Sunshine(vec3 position, vec3 sunward_normal, float metres_ahead) {
  if (kCascades == 0) return 1.0;
  Cascade cascade = CascadeAt(metres_ahead);
  // Stepping off the surface by the filter's reach keeps it from shadowing itself.
  float texels = kSoftShadows ? 2.6 : 1.3;
  vec3 lifted = position + (sunward_normal * texels + SunDirection() * 0.5) * cascade.scale.w;
  vec3 at = lifted * SunAxes() * cascade.scale.xyz + cascade.offset;
  float lit = Filtered((at.xy + cascade.tile) * frame.shadow_map.xy, min(at.z, 1.0));

  vec2 margin = 1.5 * frame.shadow_map.z / frame.shadow_map.xy;
  bool outside = any(greaterThan(abs(at.xy - 0.5), 0.5 - margin));
  float faded = clamp(5.0 * metres_ahead / frame.shadow_map.w - 4.0, 0.0, 1.0);
  return outside ? 1.0 : mix(lit, 1.0, faded);
}
