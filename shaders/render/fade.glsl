// The cross-fade between a model and its card cluster. A G-buffer cannot blend, so each pixel goes
// to one or the other. `fade` is the cluster's share of the pixels, negated for the cluster itself.

bool IsFadedOut(float fade) {
  // Roberts' R2 sequence, which spreads any share evenly and has no steps.
  float rank = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
  return (rank < abs(fade)) == (fade > 0.0);
}
