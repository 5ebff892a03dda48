// The curve of a blade: an arc of a circle, so that it keeps its length however it bends. It
// compiles as GLSL and as C++.
#ifndef SQUALL_SHADERS_RENDER_GRASS_BLADE_GLSL_
#define SQUALL_SHADERS_RENDER_GRASS_BLADE_GLSL_

#ifndef FN
#define FN
#endif

// `bend` is as in Blade. The point is `along` of the way up a blade 1 long, from its root.
FN vec3 BladePoint(vec3 bend, float along) {
  float angle = sqrt(bend.x * bend.x + bend.y * bend.y + 1e-12f);
  float half_arc = 0.5f * angle * (1.0f - bend.z) * along;
  float square = half_arc * half_arc;
  // An arc's chord is sin(x) / x of its length.
  float chord = along * (1.0f - square * (1.0f / 6.0f - square * (1.0f / 120.0f)));
  float mean = angle * bend.z + half_arc;
  float outward = sin(mean) / angle;
  return vec3(bend.x * outward, cos(mean), bend.y * outward) * chord;
}

// Turns a vector of the upright blade as the blade is turned there.
FN vec3 TurnedWithBlade(vec3 bend, float along, vec3 v) {
  float angle = sqrt(bend.x * bend.x + bend.y * bend.y + 1e-12f);
  vec3 way = vec3(bend.x, 0.0f, bend.y) / angle;
  float here = angle * (bend.z + (1.0f - bend.z) * along);
  float ahead = dot(v, way);
  return v + way * (ahead * (cos(here) - 1.0f) + v.y * sin(here)) +
         vec3(0.0f, v.y * (cos(here) - 1.0f) - ahead * sin(here), 0.0f);
}

#endif
