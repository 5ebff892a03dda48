// The one intermediate form of a particle program: straight-line operations on single floats.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "common/particles/operation.h"

namespace squall::particles {

// An index into a graph. Operands always come before what uses them.
using Id = int;

// What is known of a value's size, whatever the particle.
struct Bounds {
  double most = kernel::kLargestNumber;
  double least = kernel::kSmallestNumber;            // Unless it is 0.
  double grain = kernel::kSmallestNumber * 0x1p-24;  // A sum of such values is 0 or at least this.
};

struct Node {
  Op op = Op::kConstant;
  std::array<Id, 3> operands{};
  uint32_t detail = 0;
  // Otherwise it is the same for all particles, and is worked out once a tick.
  bool varies = false;
  Bounds bounds;
};

// Folds constants, shares equal operations, and tames an operand wherever the result might
// otherwise overflow or be a denormal. So no device ever sees an infinity, a NaN or a denormal.
class Graph {
 public:
  // These are always there.
  static constexpr Id kZero = 0;
  static constexpr Id kOne = 1;
  // The host holds inputs within this, and makes those below its inverse 0.
  static constexpr float kLargestInput = 1e9F;

  Graph();

  Id Constant(float number);
  Id Input(int index);
  Id Field(int index);
  Id Arithmetic(Op op, Id a, Id b = kZero, Id c = kZero);
  // Results past the operation's own are 0.
  std::array<Id, 4> Lookup(Op op, uint32_t detail, std::span<const Id> operands);

  Id Not(Id condition) { return Arithmetic(Op::kEqual, condition, kZero); }
  Id And(Id a, Id b) { return Arithmetic(Op::kSelect, a, b, kZero); }
  Id Or(Id a, Id b) { return Arithmetic(Op::kSelect, a, kOne, b); }

  std::optional<float> ConstantOf(Id id) const;
  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  Id Add(const Node& node);
  Id Tamed(Id id);
  std::optional<Id> Shortcut(Op op, Id a, Id b, Id c) const;
  Bounds BoundsAfter(Op op, const std::array<Id, 3>& operands) const;

  std::vector<Node> nodes_;
  std::map<std::tuple<Op, std::array<Id, 3>, uint32_t>, Id> known_;
};

}  // namespace squall::particles
