#version 450
// A layer of the volume. The atlas holds its cells' colours, with alpha premultiplied.

#include "shaders/render/frame.glsl"
#include "shaders/render/overlay.glsl"

layout(set = 0, binding = kSlicesBinding) uniform sampler2D atlas;

layout(location = 0) in vec4 clip;
layout(location = 1) in vec2 cell;
layout(location = 2) flat in vec4 texels;

layout(location = 0) out vec4 out_color;

// 1 on the border between cells. It fades out where cells are only a few pixels wide.
float CellBorder() {
  vec2 pixel = fwidth(cell) + 1e-6;
  vec2 border = max(1.0 - abs(fract(cell + 0.5) - 0.5) / pixel, 0.0) * max(1.0 - 4.0 * pixel, 0.0);
  return max(border.x, border.y);
}

void main() {
  vec2 texel = texels.xy + clamp(cell, vec2(0.5), texels.zw - 0.5);
  vec4 color = textureLod(atlas, texel / vec2(textureSize(atlas, 0)), 0.0);
  color = mix(color, vec4(1.0), 0.14 * CellBorder());
  out_color = IsBehindScene(clip.xyz / clip.w) ? vec4(0.0) : color;
}
