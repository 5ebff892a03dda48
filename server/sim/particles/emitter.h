// One of the scene's emitters: its program, its particles, and when more are due.
#pragma once

#include <optional>

#include "server/sim/actors/actor_system.h"
#include "server/sim/particles/interpreter.h"
#include "server/sim/particles/lattice.h"
#include "server/sim/particles/pool.h"
#include "squall/v1/particle_state.pb.h"

namespace squall {

// Its kernels point into its program, so it stays where it is made.
struct CompiledEmitter {
  explicit CompiledEmitter(particles::Program compiled)
      : program(std::move(compiled)), spawn(program.spawn), update(program.update) {}
  CompiledEmitter(const CompiledEmitter&) = delete;
  CompiledEmitter& operator=(const CompiledEmitter&) = delete;

  particles::Program program;
  ProgramKernel spawn;
  ProgramKernel update;
};

// All that it carries from tick to tick, besides its particles and its motion.
struct EmitterMemory {
  // Positions count from it, so that floats are precise however far the emitter stands.
  glm::dvec3 anchor{0};
  uint64_t ticks = 0;
  uint32_t ticks_since_burst = 0;
  double owed = 0;  // Births times the tick rate, which is exact for a whole rate.
  uint64_t born = 0;
  uint64_t refused = 0;
  uint64_t overflowed = 0;
  // Of the places that frames list. It seldom changes, so that their lists line up.
  uint32_t span = 0;
  std::array<glm::dvec3, 2> drifts{};  // Of the calm and the windy turbulence, in noise cells.
};

struct Emitter {
  explicit Emitter(Compute& compute) : pool(compute) {}

  // `resolved` is valid. Its particles carry on, unless the change starts it again.
  absl::Status Configure(const v1::Emitter& resolved, const particles::Features& features);
  // Follows an edit to it or to what it rides on. `followed` is an actor's name, or empty.
  void Place(const ActorSystem& actors, const std::string& followed);
  // Moves it, and adds to `litters` the births that are due.
  absl::Status BeginStep(const ActorSystem& actors, const std::string& followed,
                         const WindField& wind, const Clock& clock);
  // Drops the litters that there is no room for. Returns how many births are left.
  uint32_t FitLitters(uint32_t room_in_world);
  void EndStep();

  void AddTo(StateHash& hash) const;
  void Save(v1::EmittersState::Emitter& saved) const;
  absl::Status Restore(const v1::EmittersState::Emitter& saved);

  const particles::Program& program() const { return compiled->program; }
  glm::dvec3 PositionOf(int place) const {
    return memory.anchor + glm::dvec3(pool.VectorAt(place, kernel::kPositionField));
  }

  v1::Emitter settings;
  std::unique_ptr<const CompiledEmitter> compiled;
  uint32_t random = 0;
  Transform placement;
  Motion motion;
  EmitterMemory memory;
  Pool pool;
  std::vector<Litter> litters;
  WindLattice lattice;
  bool jumps_to_place = true;
};

// About how many it keeps alive by itself.
double ExpectedCount(const v1::Emitter& settings);

}  // namespace squall
