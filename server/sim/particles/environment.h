// Tells an emitter's programs of the world at one tick.
#pragma once

#include "server/sim/particles/emitter.h"
#include "server/sim/particles/level_buffer.h"

namespace squall {

struct ParticleWorld {
  const Clock& clock;
  const ActorSystem& actors;
  std::span<const Motion> actor_motions;
  const WindField& wind;
  uint64_t shelter_version;
  const LevelBuffer& level;
};

// It supplies the uniforms of common/particles/library/functions.sqp, and lays out the inputs of
// shaders/sim/particles/layout.glsl.
class Environment {
 public:
  void Describe(const ParticleWorld& world, Emitter& emitter);

  // These are for the emitter that was described last, and one of its two codes.
  std::span<const glm::vec4> InputsFor(const particles::Code& code);
  const kernel::ProgramParams& params() const { return params_; }

 private:
  void Set(std::string_view name, const glm::dvec3& xyz, double w = 0);
  // Takes the whole cells of where the emitter's anchor lies in a noise, and returns the rest.
  glm::dvec3 PlaceNoise(int noise, const glm::dvec3& at, uint32_t seed);
  void DescribeAir(const ParticleWorld& world, const Emitter& emitter);
  void DescribeLand(const Terrain& terrain, const glm::dvec3& anchor);
  void AddActors(std::span<const Motion> motions, const Emitter& emitter);
  void AddLattices(const ParticleWorld& world, Emitter& emitter);
  void AddGrid(int grid, const glm::ivec3& size, std::span<const glm::vec4> nodes);
  float ValueOf(const particles::Input& input, const ParticleWorld& world,
                const Emitter& emitter) const;

  std::vector<std::pair<std::string_view, glm::dvec4>> named_;
  std::vector<float> numbers_;
  std::vector<float> uniforms_;
  std::vector<glm::vec4> inputs_;
  std::vector<std::pair<double, size_t>> nearest_;
  kernel::ProgramParams params_{};
};

}  // namespace squall
