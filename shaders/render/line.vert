#version 450
// Turns each line into a strip of constant width in pixels.

#include "shaders/render/frame.glsl"

layout(location = 0) in vec3 from;
layout(location = 1) in vec3 to;
layout(location = 2) in vec4 color;
layout(location = 3) in float width;

layout(location = 0) out vec3 out_place;
layout(location = 1) out vec2 out_across;  // Pixels from the middle, and to the edge.
layout(location = 2) flat out vec4 out_color;

// Moves an end that is outside the view along the line to the view's edge. Ends that project
// far outside would cost the strip its precision.
void Trim(inout vec4 a, inout vec4 b, vec4 plane) {
  float inside_a = dot(a, plane);
  float inside_b = dot(b, plane);
  if (inside_a < 0.0 && inside_b < 0.0) {
    a = b = vec4(2.0, 2.0, 0.0, 1.0);
  } else if (inside_a < 0.0) {
    a = mix(a, b, inside_a / (inside_a - inside_b));
  } else if (inside_b < 0.0) {
    b = mix(b, a, inside_b / (inside_b - inside_a));
  }
}

void main() {
  vec4 a = frame.clip_from_world[0] * vec4(from, 1.0);
  vec4 b = frame.clip_from_world[0] * vec4(to, 1.0);
  Trim(a, b, vec4(0.0, 0.0, -1.0, 1.0));
  Trim(a, b, vec4(1.0, 0.0, 0.0, 1.1));
  Trim(a, b, vec4(-1.0, 0.0, 0.0, 1.1));
  Trim(a, b, vec4(0.0, 1.0, 0.0, 1.1));
  Trim(a, b, vec4(0.0, -1.0, 0.0, 1.1));
  vec3 start = a.xyz / a.w;
  vec3 end = b.xyz / b.w;

  vec2 pixels_per_unit = 0.5 * frame.picture.xy;
  vec2 along = (end.xy - start.xy) * pixels_per_unit;
  along /= max(length(along), 1e-6);
  float reach = 0.5 * width + 1.5;
  float side = (gl_VertexIndex & 1) == 0 ? -reach : reach;

  out_place = gl_VertexIndex < 2 ? start : end;
  out_across = vec2(side, 0.5 * width);
  out_color = color;
  gl_Position = vec4(out_place.xy + vec2(-along.y, along.x) * side / pixels_per_unit, 0.0, 1.0);
}
