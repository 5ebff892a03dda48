#version 450
// A vertex of a blade. As a near blade gets farther, its vertices slide onto those of a far one.

#include "shaders/render/frame.glsl"
#include "shaders/render/grass/blade.glsl"
#include "shaders/render/grass/layout.h"

layout(constant_id = 0) const bool kIsNear = true;
layout(constant_id = 1) const bool kShowsMotion = false;

layout(set = 0, binding = kBladesBinding, std430) readonly buffer BladesBlock { Blade blades[]; };

layout(location = 0) out vec4 out_color;  // w: the share of the sky that it sees.
layout(location = 1) out vec3 out_normal;

vec3 PlaceOf(Blade blade, vec3 bend, float along, float across) {
  return blade.root.xyz + BladePoint(bend, along) * blade.root.w +
         TurnedWithBlade(bend, along, vec3(blade.side.x, 0.0, blade.side.y) * across);
}

void main() {
  int span = kIsNear ? kNearBladeSpan : kFarBladeSpan;
  Blade blade = blades[draw.instance + gl_VertexIndex / span];
  int corner = gl_VertexIndex % span;
  // Of six, from the root to the tip.
  int level = kIsNear ? corner / 2 : (corner == 0 ? 0 : (corner == 3 ? 5 : 3));
  float sign = (corner & 1) == 0 ? -1.0 : 1.0;

  float head = blade.side.z;
  bool has_head = head > 0.0;
  float waist = has_head ? 0.84 : 0.55;
  float far_along = level < 2 ? 0.0 : (level == 5 ? 1.0 : waist);
  float far_width = level < 2 || level == 5 ? 0.0 : (has_head ? 0.7 + 0.45 * head : 1.4);
  float along = has_head ? (level < 2 ? 0.4 * float(level) : 0.76 + 0.08 * float(level - 2))
                         : 0.2 * float(level);
  float width = has_head ? (level < 3 ? 0.7 : (level == 5 ? 0.0 : head * (level == 3 ? 1.0 : 0.85)))
                         : 1.0 - along * along * along;
  float farness = kIsNear ? blade.bend.w : 1.0;
  along = mix(along, far_along, farness);
  float across = sign * mix(width, far_width, farness);

  vec3 place = PlaceOf(blade, blade.bend.xyz, along, across);
  gl_Position = frame.clip_from_world[0] * vec4(place, 1.0);

  vec3 side = vec3(blade.side.x, 0.0, blade.side.y) *
              inversesqrt(dot(blade.side.xy, blade.side.xy) + 1e-20);
  vec3 face = TurnedWithBlade(blade.bend.xyz, along, vec3(-side.z, 0.0, side.x));
  // It is lit as if it were rounded; and far away, more as the ground is, or the field would
  // glitter.
  face = (dot(face, place) > 0.0 ? -face : face) +
         side * (0.4 * sign * (1.0 - farness) * min(width * 9.0, 1.0));
  out_normal = face * (1.0 - 0.6 * blade.side.w) + vec3(0.0, 0.75, 0.0);
  float height = (place.y - blade.root.y) / (blade.root.w + 1e-6);
  out_color = vec4(mix(unpackUnorm4x8(blade.bits.x).rgb, unpackUnorm4x8(blade.bits.y).rgb, along),
                   mix(0.3 + 0.4 * blade.side.w, 1.0, clamp(0.6 * along + 0.6 * height, 0.0, 1.0)));
  if (!kShowsMotion) return;
  vec3 change = vec3(unpackHalf2x16(blade.bits.z), unpackHalf2x16(blade.bits.w).x);
  vec4 then =
      frame.clip_from_world[0] * vec4(PlaceOf(blade, blade.bend.xyz + change, along, across), 1.0);
  out_color.rgb = MotionColor(PixelsBetween(then, gl_Position));
}
