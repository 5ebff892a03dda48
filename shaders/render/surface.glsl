// The G-buffer: two RGBA8 images.
//   albedo: rgb the colour in display values; a the translucency, or 1 for unlit.
//   normal: rgb the world normal on the side that is seen; a the share of the sky that it sees.

struct Surface {
  vec3 color;
  vec3 normal;
  float translucency;
  float openness;
  bool unlit;
};

const float kMostStoredTranslucency = 0.9;

void PackSurface(Surface surface, out vec4 albedo, out vec4 normal) {
  albedo =
      vec4(surface.color, surface.unlit ? 1.0 : surface.translucency * kMostStoredTranslucency);
  normal = vec4(surface.normal * 0.5 + 0.5, surface.openness);
}

Surface UnpackSurface(vec4 albedo, vec4 normal) {
  return Surface(albedo.rgb, normalize(normal.xyz * 2.0 - 1.0), albedo.a / kMostStoredTranslucency,
                 normal.a, albedo.a > 0.95);
}
