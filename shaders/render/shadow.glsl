// Looks up the sun's shadow map.

#include "shaders/render/daylight.glsl"
#include "shaders/render/frame.glsl"

layout(set = 0, binding = kShadowBinding) uniform sampler2DShadow shadow_map;

struct Cascade {
  vec4 scale;
  vec3 offset;
  vec2 tile;
};

// Selects rather than indexes: a software driver reads an indexed array one pixel at a time.
Cascade CascadeAt(float metres_ahead) {
  Cascade chosen = Cascade(frame.cascade_scale[0], frame.cascade_offset[0].xyz, vec2(0.0));
  [[unroll]] for (int i = 1; i < kMostCascades; ++i) {
    bool beyond = metres_ahead > frame.cascade_ends[i - 1];
    chosen.scale = mix(chosen.scale, frame.cascade_scale[i], bvec4(beyond));
    chosen.offset = mix(chosen.offset, frame.cascade_offset[i].xyz, bvec3(beyond));
    chosen.tile = mix(chosen.tile, vec2(i / 2, i % 2), bvec2(beyond));
  }
  return chosen;
}

// The share of the sun that reaches a point. `sunward_normal` is that of its sunlit side.
float Sunshine(vec3 position, vec3 sunward_normal, float metres_ahead) {
  Cascade cascade = CascadeAt(metres_ahead);
  // Stepping off the surface by a texel or so keeps it from shadowing itself.
  vec3 lifted = position + (sunward_normal * 1.3 + SunDirection() * 0.7) * cascade.scale.w;
  vec3 at = mat3(frame.sun_from_world) * lifted * cascade.scale.xyz + cascade.offset;

  vec2 uv = (at.xy + cascade.tile) * frame.shadow_map.xy;
  float depth = min(at.z, 1.0);
  vec2 spread = vec2(0.4, 0.4) * frame.shadow_map.z;
  float lit = 0.5 * (textureLod(shadow_map, vec3(uv + spread, depth), 0.0) +
                     textureLod(shadow_map, vec3(uv - spread, depth), 0.0));

  vec2 margin = 1.5 * frame.shadow_map.z / frame.shadow_map.xy;
  bool outside = any(greaterThan(abs(at.xy - 0.5), 0.5 - margin));
  float faded = clamp(5.0 * metres_ahead / frame.shadow_map.w - 4.0, 0.0, 1.0);
  return outside ? 1.0 : mix(lit, 1.0, faded);
}
