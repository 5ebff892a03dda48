#include "server/sim/particles/emitter.h"

#include <cstring>

#include "common/scene/schema.h"

namespace squall {
namespace {

Mount MountOfEmitter(const v1::Emitter& settings, const ActorSystem& actors,
                     const std::string& followed) {
  const Transform own =
      Transform::From(ToVector(settings.position()), ToVector(settings.rotation()), glm::dvec3(1));
  Mount mount = actors.MountOf(settings.parent());
  mount.transform = mount.transform * own;
  if (!settings.parent().empty()) return mount;
  glm::dvec3& position = mount.transform.position;
  if (settings.follow() && !followed.empty()) {
    const Mount leader = actors.MountOf(followed);
    position += leader.transform.position * glm::dvec3(1, 0, 1);
    mount.jumped = leader.jumped;
  }
  if (settings.on_ground() && actors.terrain()) position.y += actors.terrain()->HeightAt(position);
  return mount;
}

// Near the world's origin it is that, so that programs see the scene's own coordinates.
glm::dvec3 AnchorFor(const glm::dvec3& position, const glm::dvec3& present) {
  constexpr double kHomeMetres = 500, kStepMetres = 32;
  const glm::dvec3 away = glm::abs(position - present);
  if (std::max(away.x, away.z) <= (present == glm::dvec3(0) ? kHomeMetres : 2 * kStepMetres))
    return present;
  if (std::max(std::abs(position.x), std::abs(position.z)) < kHomeMetres / 2) return glm::dvec3(0);
  return glm::floor(position / kStepMetres + 0.5) * glm::dvec3(kStepMetres, 0, kStepMetres);
}

// The swirls go along with most of the wind, and also change by themselves.
void Drift(const glm::dvec3& wind, double size, double speed, double seconds, glm::dvec3& drift) {
  constexpr glm::dvec3 kChurn(0.11, -0.23, 0.17);
  constexpr double kPeriod = kernel::kNoisePeriod;
  drift += (kChurn * speed - wind * 0.8) * (seconds / std::max(size, 0.05));
  drift -= glm::floor(drift / kPeriod) * kPeriod;
}

absl::Status CheckSavedWords(std::span<const float> words, size_t fields) {
  for (size_t i = 0; i < words.size(); ++i) {
    const auto bits = std::bit_cast<uint32_t>(words[i]);
    const uint32_t fate = bits & kernel::kFateMask;
    const bool is_tag = i / kernel::kBlockPlaces % fields == kernel::kTagField;
    if (is_tag ? fate > kernel::kOverflowed || (fate == 0 && bits != 0)
               : !(std::abs(words[i]) <= kernel::kLargestNumber))
      return Damaged("a saved particle is out of range");
  }
  return absl::OkStatus();
}

}  // namespace

double ExpectedCount(const v1::Emitter& settings) {
  const double flow = settings.rate() +
                      (settings.burst_every() > 0 ? settings.burst() / settings.burst_every() : 0);
  if (flow > 0 && settings.lifetime() == 0) return settings.capacity();
  return std::min<double>(settings.capacity(), settings.burst() + flow * settings.lifetime());
}

absl::Status Emitter::Configure(const v1::Emitter& resolved, const particles::Features& features) {
  auto made = particles::Compile(resolved, features);
  if (const auto* mistake = std::get_if<particles::Mistake>(&made))
    return BadInput("{}: {}", mistake->place.program, particles::Describe(*mistake));
  const bool restarts = !compiled || resolved.burst() != settings.burst() ||
                        resolved.take() != settings.take() ||
                        resolved.preset() != settings.preset();
  compiled = std::make_unique<CompiledEmitter>(std::get<particles::Program>(std::move(made)));
  settings = resolved;
  // Its own place is no animation, so to drag it there leaves no trail.
  jumps_to_place = true;
  if (restarts) {
    memory = {};
    return pool.Load({}, {}, program().fields);
  }
  if (std::ranges::equal(pool.names(), program().fields, {}, {}, &particles::StoredField::name))
    return absl::OkStatus();
  return pool.Rearrange(program().fields);
}

void Emitter::Place(const ActorSystem& actors, const std::string& followed) {
  const Mount mount = MountOfEmitter(settings, actors, followed);
  placement = mount.transform;
  if (placement.position != motion.position())
    motion.Place(placement.position, jumps_to_place || mount.jumped);
  jumps_to_place = false;
}

absl::Status Emitter::BeginStep(const ActorSystem& actors, const std::string& followed,
                                const WindField& wind, const Clock& clock) {
  const Mount mount = MountOfEmitter(settings, actors, followed);
  placement = mount.transform;
  motion.Step(placement.position, mount.jumped, clock.tick_rate);
  const glm::dvec3 shift = memory.anchor - AnchorFor(placement.position, memory.anchor);
  if (shift != glm::dvec3(0)) {
    memory.anchor -= shift;
    RETURN_IF_ERROR(pool.Rearrange(program().fields, shift));
  }
  const v1::Turbulence& swirls = settings.turbulence();
  const glm::dvec3 carrying = wind.ambient().velocity * settings.ambient();
  Drift(carrying, swirls.calm_size(), swirls.calm(), clock.dt(), memory.drifts[0]);
  Drift(carrying, swirls.windy_size(), swirls.windy(), clock.dt(), memory.drifts[1]);

  litters.clear();
  const Litter source{
      .position = placement.position - motion.velocity() * clock.dt() - memory.anchor,
      .velocity = motion.velocity()};
  if (memory.ticks == 0 ||
      (settings.burst_every() > 0 &&
       memory.ticks_since_burst + 0.5 >= settings.burst_every() * clock.tick_rate)) {
    litters.emplace_back(source).count = settings.burst();
    memory.ticks_since_burst = 0;
  }
  const double due = std::floor((memory.owed + settings.rate()) / clock.tick_rate);
  if (due > 0 && settings.rate() > 0) {
    Litter& flow = litters.emplace_back(source);
    flow.count = static_cast<uint32_t>(due);
    flow.interval = static_cast<float>(std::min(1 / settings.rate(), clock.dt()));
    flow.delay = static_cast<float>((1 - memory.owed / clock.tick_rate) / settings.rate());
  }
  memory.owed = std::max(memory.owed + settings.rate() - due * clock.tick_rate, 0.0);
  return absl::OkStatus();
}

uint32_t Emitter::FitLitters(uint32_t room_in_world) {
  const uint32_t room = std::min(pool.Room(settings.capacity()), room_in_world);
  uint32_t births = 0;
  for (Litter& litter : litters) {
    const uint32_t fitting = std::min(litter.count, room - births);
    memory.refused += std::exchange(litter.count, fitting) - fitting;
    births += fitting;
  }
  return births;
}

void Emitter::EndStep() {
  pool.Survey();
  ++memory.ticks;
  if (settings.burst_every() > 0) ++memory.ticks_since_burst;
  memory.overflowed += pool.overflowed();
  const auto top = static_cast<uint32_t>(pool.top());
  if (top <= memory.span && top >= memory.span / 4) return;
  const uint32_t step = std::max(std::bit_floor(top) / 8, 8U);
  memory.span = (top + step - 1) / step * step;
}

void Emitter::AddTo(StateHash& hash) const {
  motion.AddTo(hash);
  for (const glm::dvec3& vector : {memory.anchor, memory.drifts[0], memory.drifts[1]})
    hash.Add(vector);
  hash.Add(memory.owed);
  for (const uint64_t word :
       {pool.checksum(), memory.ticks, memory.born, memory.refused, memory.overflowed,
        uint64_t{memory.ticks_since_burst} << 32 | memory.span})
    hash.AddWord(word);
}

void Emitter::Save(v1::EmittersState::Emitter& saved) const {
  saved.mutable_fields()->Add(pool.names().begin(), pool.names().end());
  saved.set_blocks(pool.words().data(), pool.words().size_bytes());
  SetVector(saved.mutable_anchor(), memory.anchor);
  motion.Save(saved.mutable_motion());
  saved.set_ticks(memory.ticks);
  saved.set_ticks_since_burst(memory.ticks_since_burst);
  saved.set_owed(memory.owed);
  saved.set_born(memory.born);
  saved.set_refused(memory.refused);
  saved.set_overflowed(memory.overflowed);
  saved.set_span(memory.span);
  for (const glm::dvec3& drift : memory.drifts) SetVector(saved.add_drifts(), drift);
}

absl::Status Emitter::Restore(const v1::EmittersState::Emitter& saved) {
  constexpr double kMostOwed = 240;
  constexpr uint32_t kWidestSpan = 1 << 20;
  const std::vector<std::string> names(saved.fields().begin(), saved.fields().end());
  if (names.empty() || names.size() > particles::kMostFields || saved.drifts_size() != 2 ||
      saved.blocks().size() % (names.size() * kernel::kBlockPlaces * sizeof(float)) != 0)
    return Damaged("a saved emitter is cut short");
  if (!(saved.owed() >= 0 && saved.owed() <= kMostOwed) || saved.span() > kWidestSpan)
    return Damaged("a saved emitter is out of range");
  memory = {.ticks = saved.ticks(),
            .ticks_since_burst = saved.ticks_since_burst(),
            .owed = saved.owed(),
            .born = saved.born(),
            .refused = saved.refused(),
            .overflowed = saved.overflowed(),
            .span = saved.span()};
  ASSIGN_OR_RETURN(memory.anchor,
                   RestoreVector(saved.anchor(), std::numeric_limits<double>::max()));
  for (int i = 0; i < 2; ++i) {
    ASSIGN_OR_RETURN(memory.drifts[i], RestoreVector(saved.drifts(i), kernel::kNoisePeriod));
  }
  RETURN_IF_ERROR(motion.Restore(saved.motion()));
  std::vector<float> words(saved.blocks().size() / sizeof(float));
  if (!words.empty()) std::memcpy(words.data(), saved.blocks().data(), saved.blocks().size());
  RETURN_IF_ERROR(CheckSavedWords(words, names.size()));
  return pool.Load(words, names, program().fields);
}

}  // namespace squall
