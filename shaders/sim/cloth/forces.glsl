// Gravity, wind and springs. Part of solver.glsl.

// Two waves for each axis. They are parabolas, which look like sines and cost less.
FN real Wave(real3 position, int wave) {
  real turns =
      Dot(position, real3(EddyWave(wave))) * Input(kInWaveNumber) + Input(kInPhases + wave);
  real phase = turns - floor(turns) - 0.5f;
  return phase * (8.0f - 16.0f * abs(phase));
}

FN real3 WindAtNode(int node, real3 position) {
  int at = job.nodes_at + node * kNodeWords;
  real3 wind = real3(0.0f);
  for (int i = 0; i < 4; ++i) {
    int vanes = Word(at + kNodeVanes + (i >> 1));
    int vane = (i & 1) == 0 ? Low(vanes) : High(vanes);
    wind = wind + Input3(kInVanes + 3 * vane) * Number(at + kNodeWeights + i);
  }
  real3 eddy = real3(Wave(position, 0), Wave(position, 1), Wave(position, 2)) +
               real3(Wave(position, 3), Wave(position, 4), Wave(position, 5)) * 0.7f;
  real square = Dot(wind, wind);
  return wind + eddy * (square * RoughInverseSqrt(square) * Input(kInTurbulence));
}

// The part of `air` that meets a sheet head on, or a strand from the side.
FN real3 AirAcross(int at, int now, real3 air) {
  int across = Word(at + kNodeAcross);
  real3 line = Work(High(across), now) - Work(Low(across), now);
  if (job.is_strand == 0) {
    int along = Word(at + kNodeAlong);
    line = Cross(line, Work(High(along), now) - Work(Low(along), now));
  }
  real per_length = RoughInverseSqrt(Dot(line, line));
  real3 part = line * (Dot(air, line) * per_length * per_length);
  return job.is_strand == 0 ? part : air - part;
}

// Verlet's step: the new position takes the place of the one before the present. A flat plate is
// pushed by half the air's density, times its speed, times the part of its velocity that meets the
// plate. Drag scales what of that lies along the flow, and lift the rest.
FN void Advance(int node, int now) {
  int at = job.nodes_at + node * kNodeWords;
  real3 position = Work(node, now);
  real3 move = position - Work(node, 1 - now);
  if (Word(at + kNodePin) == kNoIndex) {
    real3 air = Work(node, kWorkWind) - move;
    real square = Dot(air, air);
    real per_speed = RoughInverseSqrt(square);
    real3 across = AirAcross(at, now, air);
    real head_on = Dot(across, air) * per_speed * per_speed;
    // Air can bring a node to its own speed and no further, however light the cloth.
    real speed = min(square * per_speed, Input(kInFullSpeed));
    real along = head_on * (Input(kInDrag) - Input(kInLift)) + Input(kInSkinDrag);
    move = move + across * (Input(kInLift) * speed) + air * (along * speed);
    move.y = move.y - Input(kInGravity);
  }
  SetWork(node, 1 - now, position + move);
}

// The exact share of the span to take up is 1 - rest / length. This fits that with no root: it is
// right near the rest length and at 1.41 times it, and falls short beyond, which is stable.
FN void Pull(int at, int now, real gain) {
  int ends = Word(at + kSpringEnds);
  real3 first = Work(Low(ends), now);
  real3 second = Work(High(ends), now);
  real3 span = second - first;
  real strain = Dot(span, span) * (Input(kInPerScaleSquared) * Number(at + kSpringRest)) - 1.0f;
  strain = min(strain, 1.0f);
  real3 pull = span * (strain * (0.5f - 0.21f * strain) * gain);
  if (!IsPinned(ends)) SetWork(Low(ends), now, first + pull);
  if (!IsPinned(ends >> 16)) SetWork(High(ends), now, second - pull);
}

// Draws a node toward the line between two neighbours, if it bows from that more than at rest. A
// spring between those two alone would hardly resist a slight bend.
FN void Straighten(int at, int now, real gain) {
  int ends = Word(at + kSpringEnds);
  int middle = Word(at + kSpringMiddle);
  float along = float(High(middle)) * 3.0517578125e-5f;
  real3 first = Work(Low(ends), now);
  real3 second = Work(High(ends), now);
  real3 between = Work(Low(middle), now);
  real3 bow = between - first - (second - first) * along;
  if (Word(at + kSpringRest) != 0) {
    real allowed = Input(kInScale) * Number(at + kSpringRest);
    gain = gain * max(1.0f - allowed * RoughInverseSqrt(Dot(bow, bow)), 0.0f);
  }
  real3 pull = bow * gain;
  if (!IsPinned(middle)) SetWork(Low(middle), now, between - pull);
  if (!IsPinned(ends)) SetWork(Low(ends), now, first + pull * (1.0f - along));
  if (!IsPinned(ends >> 16)) SetWork(High(ends), now, second + pull * along);
}
