#include "server/sim/particles/environment.h"

#include "common/scene/schema.h"

namespace squall {
namespace {

// Within the bounds that the compiler relies on.
float AsInput(double number) {
  constexpr double kLargest = particles::Graph::kLargestInput;
  if (!(std::abs(number) >= 2 / kLargest)) return 0;
  return static_cast<float>(std::clamp(number, -kLargest, kLargest));
}

glm::vec4 AsInput(const glm::dvec3& vector) {
  return {AsInput(vector.x), AsInput(vector.y), AsInput(vector.z), 0};
}

}  // namespace

void Environment::Set(std::string_view name, const glm::dvec3& xyz, double w) {
  named_.emplace_back(name, glm::dvec4(xyz, w));
}

glm::dvec3 Environment::PlaceNoise(int noise, const glm::dvec3& at, uint32_t seed) {
  const glm::dvec3 held = glm::clamp(at, -kFarthestCell, kFarthestCell), cell = glm::floor(held);
  inputs_[noise] = glm::ivec4(glm::ivec3(cell) & (kernel::kNoisePeriod - 1), 0);
  params_.seeds[noise] = seed;
  return held - cell;
}

void Environment::DescribeAir(const ParticleWorld& world, const Emitter& emitter) {
  constexpr double kCellsPerGust = kernel::kNoiseCellsPerGust;
  const glm::dvec3& anchor = emitter.memory.anchor;
  const Ambient& ambient = world.wind.ambient();
  Set("_weather", ambient.velocity, ambient.gust_amount);
  const glm::dvec3 in_gusts = (anchor / ambient.gust_size - ambient.gust_offset) * kCellsPerGust;
  Set("_to_gusts", PlaceNoise(kernel::kGustNoise, in_gusts, ambient.gust_seed),
      kCellsPerGust / ambient.gust_size);

  const v1::Turbulence& swirls = emitter.settings.turbulence();
  for (const int i : {0, 1}) {
    const double scale = 1 / std::max(i == 0 ? swirls.calm_size() : swirls.windy_size(), 0.05);
    Set(i == 0 ? "_to_calm" : "_to_windy",
        PlaceNoise(kernel::kCalmNoise + i, anchor * scale + emitter.memory.drifts[i],
                   kernel::HashPair(emitter.random, i)),
        scale);
  }
  const double felt = LengthOf(ambient.velocity) * emitter.settings.ambient();
  Set("_windiness", glm::dvec3(SmoothRise(felt / std::max(swirls.windy_speed(), 0.1))));

  const VolumeBox& box = world.wind.box();
  Set("_to_volume", box.ToCells(anchor), 1 / box.cell_size);
  if (!world.wind.cells().empty()) inputs_[kernel::kGridsAt + kernel::kVolumeGrid] = {box.cells, 0};
}

void Environment::DescribeLand(const Terrain& terrain, const glm::dvec3& anchor) {
  const v1::Terrain& settings = terrain.settings();
  const glm::dvec2 from_corner = glm::dvec2(anchor.x, anchor.z) - terrain.corner();
  const glm::dvec2 far = terrain.size() - from_corner;
  Set("_land_ends", {-from_corner, far.x}, far.y);
  Set("_lift", {settings.lift(), settings.look_ahead(), settings.layer()});
  if (const v1::HeightMap* const map = terrain.height_map()) {
    const glm::dvec2 scale = glm::dvec2(map->columns() - 1, map->rows() - 1) / terrain.size();
    Set("_to_land", {from_corner * scale, scale.x}, scale.y);
    return Set("_land_heights", {terrain.base(), settings.height() / UINT16_MAX, 0});
  }
  Set("_land_heights", {terrain.base(), settings.height(), 0});
  constexpr std::array kStarts = {"_to_land", "_hill_1", "_hill_2", "_hill_3"};
  const double scale = 2 / std::max(settings.hill_size(), 1.0);
  for (int i = 0; const auto& [at, seed] : terrain.OctavesAt(from_corner)) {
    Set(kStarts[i], {glm::dvec2(PlaceNoise(kernel::kHillNoise + i, {at, 0}, seed)), scale}, scale);
    ++i;
  }
}

void Environment::AddActors(std::span<const Motion> motions, const Emitter& emitter) {
  constexpr size_t kMostActors = 16;
  constexpr float kFarBelow = -1e6F;
  nearest_.clear();
  for (size_t i = 0; i < motions.size(); ++i) {
    const double distance = LengthOf(motions[i].position() - emitter.placement.position);
    if (distance < kFarthestCell) nearest_.emplace_back(distance, i);
  }
  const auto kept = static_cast<int>(std::min(nearest_.size(), kMostActors));
  std::partial_sort(nearest_.begin(), nearest_.begin() + kept, nearest_.end());
  params_.actors_at = static_cast<int>(inputs_.size());
  params_.actors = std::max(kept, 1);
  for (const auto& [distance, i] : std::span(nearest_).first(kept)) {
    inputs_.push_back(AsInput(motions[i].position() - emitter.memory.anchor));
    inputs_.push_back(AsInput(motions[i].velocity()));
  }
  if (kept == 0) inputs_.insert(inputs_.end(), {{0, kFarBelow, 0, 0}, glm::vec4(0)});
}

void Environment::AddGrid(int grid, const glm::ivec3& size, std::span<const glm::vec4> nodes) {
  if (nodes.empty()) return;
  inputs_[kernel::kGridsAt + grid] = {size, inputs_.size()};
  inputs_.insert(inputs_.end(), nodes.begin(), nodes.end());
}

void Environment::AddLattices(const ParticleWorld& world, Emitter& emitter) {
  // A few strays must not make it coarse for all the rest.
  constexpr double kFarthestStray = 100, kFewestNodes = 512, kMostNodes = 16384;
  const v1::Emitter& settings = emitter.settings;
  const glm::dvec3 middle = glm::clamp(emitter.placement.position, -kFarthestCell, kFarthestCell);
  const glm::dmat3& axes = emitter.placement.basis;
  const glm::dmat3 spans(glm::abs(axes[0]), glm::abs(axes[1]), glm::abs(axes[2]));
  const glm::dvec3 half = settings.shape() == v1::Emitter::POINT
                              ? glm::dvec3(0)
                              : glm::min(spans * ToVector(settings.extent()) / 2.0, 1e6);
  glm::dvec3 low = middle - half, high = middle + half;
  if (emitter.pool.alive() > 0) {
    const ParticleBounds bounds = emitter.pool.Measure();
    low = glm::clamp(emitter.memory.anchor + glm::dvec3(bounds.min), low - kFarthestStray, low);
    high = glm::clamp(emitter.memory.anchor + glm::dvec3(bounds.max), high, high + kFarthestStray);
  }
  WindLattice& lattice = emitter.lattice;
  lattice.Update(world.wind, world.shelter_version, low, high,
                 static_cast<int>(std::clamp(ExpectedCount(settings), kFewestNodes, kMostNodes)));
  Set("_to_lattice", lattice.box().ToCells(emitter.memory.anchor), 1 / lattice.box().cell_size);
  AddGrid(kernel::kAmbientGrid, lattice.box().cells, lattice.ambient());
  AddGrid(kernel::kFarGrid, lattice.box().cells, lattice.far());
}

float Environment::ValueOf(const particles::Input& input, const ParticleWorld& world,
                           const Emitter& emitter) const {
  using enum particles::Input::Source;
  if (input.source == kActorPosition)
    return AsInput(world.actors.MotionOf(input.name).position() -
                   emitter.memory.anchor)[input.part];
  if (input.source == kActorVelocity)
    return AsInput(world.actors.MotionOf(input.name).velocity()[input.part]);
  if (input.source != kWorld) return AsInput(input.value);
  for (const auto& [name, value] : named_) {
    if (name == input.name) return AsInput(value[input.part]);
  }
  return 0;
}

void Environment::Describe(const ParticleWorld& world, Emitter& emitter) {
  constexpr uint64_t kSecondsInLap = 3600;
  const particles::Program& program = emitter.program();
  const EmitterMemory& memory = emitter.memory;
  const uint32_t key = kernel::HashPair(emitter.random, emitter.settings.take());
  params_ = {.emitter_key = key,
             .tick_key = kernel::HashPair(key, static_cast<uint32_t>(memory.ticks)),
             .fields = static_cast<int>(program.fields.size())};
  params_.seeds[kernel::kArtistsNoise] = key;
  world.level.Describe(memory.anchor, params_);
  const size_t uniforms = std::max(program.spawn.uniforms.size(), program.update.uniforms.size());
  inputs_.assign(kernel::kUniformsAt + (uniforms + 3) / 4, glm::vec4(0));

  named_.clear();
  const uint64_t ticks_in_lap = memory.ticks % (kSecondsInLap * world.clock.tick_rate);
  Set("dt", glm::dvec3(world.clock.dt()));
  Set("time", glm::dvec3(static_cast<double>(ticks_in_lap) / world.clock.tick_rate));
  Set("origin", emitter.placement.position - memory.anchor);
  Set("_axis_x", emitter.placement.basis[0]);
  Set("_axis_y", emitter.placement.basis[1]);
  Set("_axis_z", emitter.placement.basis[2]);
  DescribeAir(world, emitter);
  if (world.actors.terrain()) DescribeLand(*world.actors.terrain(), memory.anchor);
  AddActors(world.actor_motions, emitter);
  if (std::ranges::count(program.inputs, "_to_lattice", &particles::Input::name) > 0)
    AddLattices(world, emitter);

  numbers_.clear();
  for (const particles::Input& input : program.inputs)
    numbers_.push_back(ValueOf(input, world, emitter));
}

std::span<const glm::vec4> Environment::InputsFor(const particles::Code& code) {
  code.FindUniforms(numbers_, uniforms_);
  for (int i = 0; i < std::ssize(uniforms_); ++i)
    inputs_[kernel::kUniformsAt + i / 4][i % 4] = uniforms_[i];
  return inputs_;
}

}  // namespace squall
