// Where a node may not go. Part of solver.glsl. `steps` is how many of the tick's have been taken.

// An unseen line to a pin, which does at once what many rounds of the springs between them would.
FN real3 Tethered(real3 position, real3 centre, real reach) {
  real3 away = position - centre;
  return position + away * min(reach * FineInverseSqrt(Dot(away, away)) - 1.0f, 0.0f);
}

FN real Moving(int at, int floats, float steps) { return Input(at) + Input(at + floats) * steps; }

FN real3 Moving3(int at, int floats, float steps) {
  return Input3(at) + Input3(at + floats) * steps;
}

// Pushes a node `depth` out of a surface, and holds back its slip by Coulomb's law.
FN real3 Touching(real3 position, real3 slip, real3 normal, real depth) {
  real3 along = slip - normal * Dot(slip, normal);
  real held = min(Input(kInFriction) * depth * RoughInverseSqrt(Dot(along, along)), 1.0f);
  return position + normal * depth - along * held;
}

FN real3 OutOfPair(int at, float steps, real3 position, real3 before) {
  real3 start = Moving3(at, kPairFloats, steps);
  real3 axis = Moving3(at + 4, kPairFloats, steps) - start;
  real per_length = FineInverseSqrt(Dot(axis, axis));
  real along = min(max(Dot(position - start, axis) * per_length * per_length, 0.0f), 1.0f);
  real radius = Moving(at + 3, kPairFloats, steps) * (1.0f - along) +
                Moving(at + 7, kPairFloats, steps) * along;
  real3 away = position - start - axis * along;
  real square = Dot(away, away);
  if (!Any(square < radius * radius)) return position;
  real per_distance = FineInverseSqrt(square);
  real depth = Pick(square < radius * radius, max(radius - square * per_distance, 0.0f), 0.0f);
  real3 slide = Input3(at + kPairFloats) * (1.0f - along) + Input3(at + kPairFloats + 4) * along;
  return Touching(position, position - before - slide, away * per_distance, depth);
}

// It leaves along the line from the centre.
FN real3 OutOfEllipsoid(int at, float steps, real3 position, real3 before) {
  real3 away = position - Moving3(at, kEllipsoidFloats, steps);
  real3 own = real3(Dot(Moving3(at + 3, kEllipsoidFloats, steps), away),
                    Dot(Moving3(at + 6, kEllipsoidFloats, steps), away),
                    Dot(Moving3(at + 9, kEllipsoidFloats, steps), away));
  real square = Dot(away, away);
  real per_distance = FineInverseSqrt(square);
  real depth = max(FineInverseSqrt(Dot(own, own)) - 1.0f, 0.0f) * square * per_distance;
  return Touching(position, position - before - Input3(at + kEllipsoidFloats), away * per_distance,
                  depth);
}

FN real3 AboveGround(float steps, real3 position, real3 before) {
  real3 normal = Input3(kInGroundNormal);
  real3 slide = Input3(kInGroundSlide);
  real depth = max(Input(kInGroundLevel) - Dot(position - slide * steps, normal), 0.0f);
  return Touching(position, position - before - slide, normal, depth);
}

FN real3 Guarded(int node, float steps, real3 position) {
  int at = job.guards_at + node * kGuardFloats;
  real3 centre = Moving3(at, 3, steps);
  real3 normal = Input3(at + 7);
  position = Tethered(position, centre, Input(at + 6));
  return position + normal * max(Dot(centre - position, normal) - Input(at + 10), 0.0f);
}

// Colliders have the last word. Where they overlap, leaving one may enter another, so it can take
// several rounds.
FN real3 Confined(int node, float steps, int rounds, real3 position, real3 before) {
  if (job.guards_at < job.inputs) position = Guarded(node, steps, position);
  for (int i = 0; i < rounds; ++i) {
    // Friction would keep it in the crease that it is being squeezed out of.
    if (i > 0) before = position;
    if (job.is_grounded != 0) position = AboveGround(steps, position, before);
    for (int at = job.pairs_at; at < job.ellipsoids_at; at += 2 * kPairFloats) {
      position = OutOfPair(at, steps, position, before);
    }
    for (int at = job.ellipsoids_at; at < job.guards_at; at += 2 * kEllipsoidFloats) {
      position = OutOfEllipsoid(at, steps, position, before);
    }
  }
  return position;
}

FN void Bound(int node, int now, int steps) {
  int at = job.nodes_at + node * kNodeWords;
  if (Word(at + kNodePin) != kNoIndex) return;
  real3 position = Work(node, now);
  int anchors = Word(at + kNodeAnchors);
  if (High(anchors) != kNoIndex) {
    position = Tethered(position, Work(High(anchors), now),
                        Input(kInReachScale) * Number(at + kNodeReaches + 1));
  }
  if (Low(anchors) != kNoIndex) {
    position = Tethered(position, Work(Low(anchors), now),
                        Input(kInReachScale) * Number(at + kNodeReaches));
  }
  if (IsConfined()) {
    int rounds = steps == job.steps && job.pairs_at < job.guards_at ? kLastRounds : 1;
    position = Confined(node, float(steps), rounds, position, Work(node, 1 - now));
  }
  SetWork(node, now, position);
}
