// What particle programs are made of. Every value is a float; a condition is 0 or 1.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "common/math/exact.h"

namespace squall::kernel {
#include "shaders/sim/particles/arithmetic.glsl"
#include "shaders/sim/particles/layout.glsl"
}  // namespace squall::kernel

namespace squall::particles {

enum class Op : uint8_t {
  // These have no operands. `detail` holds a constant's bits, or numbers an input or a field.
  kConstant,
  kInput,
  kField,
  kPart,  // A later result of the operation before it.
  // Arithmetic, as shaders/sim/particles/arithmetic.glsl has it.
  kAdd,
  kSubtract,
  kMultiply,
  kMultiplyAdd,
  kDivide,
  kMin,
  kMax,
  kAbs,
  kFloor,
  kTame,
  kLess,
  kEqual,
  kSelect,
  kInverseSqrt,
  kSinTurns,
  kExp2,
  kLog2,
  // Lookups, as shaders/sim/particles/lookups.glsl has them.
  kId,
  kRandom,
  kHash,
  kNoise,
  kCurl,
  kCells,
  kHeightMap,
  kVorticals,
  kNearest,
  kNearestVelocity,
};

struct OpShape {
  std::string_view function;
  int operands = 0;
  int results = 1;
};

// In the order of Op.
inline constexpr std::array<OpShape, 31> kOpShapes = {{{""},
                                                       {""},
                                                       {""},
                                                       {""},
                                                       {"Add", 2},
                                                       {"Subtract", 2},
                                                       {"Multiply", 2},
                                                       {"MultiplyAdd", 3},
                                                       {"Divide", 2},
                                                       {"min", 2},
                                                       {"max", 2},
                                                       {"abs", 1},
                                                       {"floor", 1},
                                                       {"Tame", 1},
                                                       {"Less", 2},
                                                       {"Equal", 2},
                                                       {"Select", 3},
                                                       {"InverseSqrt", 1},
                                                       {"SinTurns", 1},
                                                       {"Exp2", 1},
                                                       {"Log2", 1},
                                                       {"Id"},
                                                       {"Random"},
                                                       {"Hash", 2},
                                                       {"Noise", 3, 3},
                                                       {"Curl", 3, 3},
                                                       {"Cells", 3, 4},
                                                       {"HeightMap", 2},
                                                       {"Vorticals", 3, 3},
                                                       {"Nearest", 3, 3},
                                                       {"NearestVelocity", 3, 3}}};

constexpr const OpShape& ShapeOf(Op op) { return kOpShapes[static_cast<size_t>(op)]; }
constexpr bool IsArithmetic(Op op) { return op >= Op::kAdd && op <= Op::kLog2; }
constexpr bool IsLookup(Op op) { return op >= Op::kId; }

// For arithmetic.
inline float Evaluate(Op op, float a, float b, float c) {
  switch (op) {
    // clang-format off
    case Op::kAdd: return kernel::Add(a, b);
    case Op::kSubtract: return kernel::Subtract(a, b);
    case Op::kMultiply: return kernel::Multiply(a, b);
    case Op::kMultiplyAdd: return kernel::MultiplyAdd(a, b, c);
    case Op::kDivide: return kernel::Divide(a, b);
    case Op::kMin: return kernel::min(a, b);
    case Op::kMax: return kernel::max(a, b);
    case Op::kAbs: return kernel::abs(a);
    case Op::kFloor: return kernel::floor(a);
    case Op::kLess: return kernel::Less(a, b);
    case Op::kEqual: return kernel::Equal(a, b);
    case Op::kSelect: return kernel::Select(a, b, c);
    case Op::kInverseSqrt: return kernel::InverseSqrt(a);
    case Op::kSinTurns: return kernel::SinTurns(a);
    case Op::kExp2: return kernel::Exp2(a);
    case Op::kLog2: return kernel::Log2(a);
    default: return kernel::Tame(a);
      // clang-format on
  }
}

}  // namespace squall::particles
