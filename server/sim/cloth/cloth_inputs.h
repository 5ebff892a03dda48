// Turns a cloth and what is around it into a task for the solver.
#pragma once

#include "server/sim/cloth/cloth.h"
#include "server/sim/wind/wind_field.h"

namespace squall {

struct ClothSurroundings {
  const Clock& clock;
  const ActorSystem& actors;
  const WindField& wind;
  const Colliders& colliders;
  std::span<const NodeState> nodes;  // The solver's.
  // Cloth fades with its distance from here.
  std::optional<glm::dvec3> focus;
};

// Moves the cloth on by a tick, all but its nodes, and fills in its task unless it sleeps on. Any
// number of cloths can be done at once, if none lies over another.
void PrepareStep(const ClothSurroundings& around, Cloth& cloth);

// Follows the solver's step of the cloth, whose nodes these are.
void FinishStep(const Clock& clock, std::span<const NodeState> nodes, Cloth& cloth);

uint64_t ChecksumOf(std::span<const std::byte> bytes);

}  // namespace squall
