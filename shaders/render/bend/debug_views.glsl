// Colours that show what bends a vertex, in display values.

const vec3 kStillColor = vec3(0.3);

vec3 Hue(float turns) {
  return 0.15 +
         0.85 * clamp(abs(fract(turns + vec3(0.0, 2.0, 1.0) / 3.0) * 6.0 - 3.0) - 1.0, 0.0, 1.0);
}

// Blue at 0, then green, yellow and red at 1.
vec3 Heat(float share) { return Hue(0.667 * (1.0 - clamp(share, 0.0, 1.0))); }

// The trunk is grey, branches are warm and twigs are cool. Each darkens toward its origin.
vec3 SkeletonColor(BendVertex vertex) {
  if (vertex.twig_axis.xyz != vec3(0.0)) {
    float along = min(length(vertex.twig.xyz) / length(vertex.twig_axis.xyz), 1.0);
    return Hue(0.38 + 0.3 * vertex.twig.w) * (0.5 + 0.5 * along);
  }
  if (vertex.branch_axis.xyz != vec3(0.0)) {
    float along = min(length(vertex.branch.xyz) / length(vertex.branch_axis.xyz), 1.0);
    return Hue(0.96 + 0.18 * vertex.branch.w) * (0.5 + 0.5 * along);
  }
  return vec3(0.3 + 0.65 * vertex.trunk.w);
}

// `moved` is how far the wind has taken the vertex, in metres. `pixels` is how far it has crossed
// the picture in the last sixtieth of a second.
vec3 DebugColor(int view, BendVertex vertex, BendInstance instance, vec3 moved, vec2 pixels) {
  bool is_leaf = vertex.piece.x > 0.0;
  switch (view) {
    case kViewMask:
      return vec3(vertex.pivot.w);
    case kViewPivots:
      return is_leaf ? 0.5 + 0.5 * vertex.pivot.xyz / vertex.piece.x : vec3(0.5);
    case kViewPieces:
      return is_leaf ? Hue(vertex.piece.y) : kStillColor;
    case kViewSkeleton:
      return SkeletonColor(vertex);
    case kViewSway:
      return Heat(sqrt(4.0 * length(moved) / max(instance.height, 1e-6)));
    case kViewFlow:
      return Hue(instance.fade);
    default:
      return MotionColor(pixels);
  }
}
