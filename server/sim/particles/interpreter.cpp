#include "server/sim/particles/interpreter.h"

#include <fmt/core.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "server/compute/kernel_source.h"

namespace squall {
namespace kernel {
namespace {

using ::squall::particles::Code;
using ::squall::particles::Instruction;
using ::squall::particles::Op;

struct ProgramParts : Bindings {
#include "shaders/sim/particles/program.glsl"
};

struct PlaceParticles : Bindings {
#include "shaders/sim/particles/place.comp"
};

vec4 ResultOf(ProgramParts& parts, const Instruction& instruction, uint tag, const vec3& operands) {
  switch (instruction.op) {
    // clang-format off
    case Op::kId: return vec4(parts.Id(tag));
    case Op::kRandom: return vec4(parts.Random(instruction.detail, tag));
    case Op::kHash: return vec4(parts.Hash(operands.x, operands.y));
    case Op::kNoise: return {parts.Noise(instruction.detail, operands), 0};
    case Op::kCurl: return {parts.Curl(instruction.detail, operands), 0};
    case Op::kCells: return parts.Cells(instruction.detail, operands);
    case Op::kHeightMap: return vec4(parts.HeightMap(operands.x, operands.y));
    case Op::kVorticals: return {parts.Vorticals(operands), 0};
    case Op::kNearest: return {parts.Nearest(operands), 0};
    case Op::kNearestVelocity: return {parts.NearestVelocity(operands), 0};
    default: return vec4(particles::Evaluate(instruction.op, operands.x, operands.y, operands.z));
      // clang-format on
  }
}

// One particle at a time, just as the generated kernel does it.
void RunPlaces(const KernelCall& call, int begin, int end) {
  const Code& code = *static_cast<const Code*>(call.context);
  ProgramParts parts{{call}};
  std::vector<float> values(code.first_register() + code.registers);
  for (int i = 0; i < std::ssize(code.uniforms); ++i)
    values[code.first_uniform() + i] = parts.inputs[kUniformsAt + i / 4][i % 4];
  for (int place = begin; place < end; ++place) {
    const uint tag = parts.Begin(place);
    if (tag == 0) continue;
    for (int field = 1; field < code.fields; ++field) values[field] = parts.Field(place, field);
    for (const Instruction& instruction : code.instructions) {
      const auto [a, b, c] = instruction.operands;
      const vec4 result = ResultOf(parts, instruction, tag, {values[a], values[b], values[c]});
      for (int i = 0; i < instruction.result_count; ++i) values[instruction.results[i]] = result[i];
    }
    float largest = 0;
    for (const auto [field, value] : code.stores)
      largest = max(largest, parts.Keep(place, field, values[value]));
    parts.End(place, tag, values[code.kills], largest, code.is_spawn ? kStillborn : kOverflowed);
  }
}

void PlainProgram(const KernelCall& call) {
  call.workers->ParallelFor(call.threads.x, kBlockPlaces, [&](size_t begin, size_t end) {
    RunPlaces(call, static_cast<int>(begin), static_cast<int>(end));
  });
}

}  // namespace

const Kernel kPlaceParticles{"particles/place.comp", RunPlain<PlaceParticles>};

void TendPlaces(const KernelCall& call, int first_place, int count) {
  ProgramParts parts{{call}};
  for (int place = first_place; place < first_place + count; ++place) parts.Begin(place);
}

[[gnu::flatten]] void RunPlainly(const KernelCall& call, const Instruction& instruction,
                                 const ValueLanes* values, int first_place, int count) {
  ProgramParts parts{{call}};
  const uint* const tags = parts.particles + WordOfPlace(first_place, 0, parts.params.fields);
  for (int lane = 0; lane < count; ++lane) {
    vec3 operands(0);
    for (int i = 0; i < particles::ShapeOf(instruction.op).operands; ++i) {
      const ValueLanes& operand = values[instruction.operands[i]];
      operands[i] = operand.first[operand.step == 0 ? 0 : lane];
    }
    const vec4 result = (tags[lane] & kFateMask) == kAlive
                            ? ResultOf(parts, instruction, tags[lane], operands)
                            : vec4(0);
    for (int i = 0; i < instruction.result_count; ++i)
      values[instruction.results[i]].first[lane] = result[i];
  }
}

}  // namespace kernel

ProgramKernel::ProgramKernel(const particles::Code& code) : code_(&code), source_(code.ToGlsl()) {
  const XXH128_hash_t hash = XXH3_128bits(source_.data(), source_.size());
  name_ = fmt::format("particles/{:016x}{:016x}.made", hash.high64, hash.low64);
}

Kernel ProgramKernel::kernel() const {
  return {name_, kernel::PlainProgram, kernel::ProgramTwin, source_, code_};
}

}  // namespace squall
