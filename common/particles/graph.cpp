#include "common/particles/graph.h"

#include <algorithm>
#include <bit>

namespace squall::particles {
namespace {

constexpr Bounds Between(double least, double most) { return {most, least, least * 0x1p-24}; }

constexpr Bounds kCondition{1, 1, 1};
constexpr Bounds kShare{1, 0x1p-24, 0x1p-24};
// Fit for nothing but taming.
constexpr Bounds kWild{1e38, 0, 0};

// With room to spare for rounding.
bool IsSafe(const Bounds& bounds) { return bounds.most < 1e37 && bounds.least > 1e-37; }

Bounds Either(const Bounds& a, const Bounds& b) {
  return {std::max(a.most, b.most), std::min(a.least, b.least), std::min(a.grain, b.grain)};
}

bool IsOwnArithmetic(Op op) {
  return op == Op::kDivide || op == Op::kInverseSqrt || op == Op::kSinTurns || op == Op::kExp2 ||
         op == Op::kLog2;
}

}  // namespace

Graph::Graph() {
  Constant(0);
  Constant(1);
}

Id Graph::Add(const Node& node) {
  const auto [found, is_new] =
      known_.try_emplace({node.op, node.operands, node.detail}, static_cast<Id>(nodes_.size()));
  if (is_new) nodes_.push_back(node);
  return found->second;
}

Id Graph::Constant(float number) {
  const float tame = kernel::Tame(number);
  const double size = std::abs(tame);
  return Add({.detail = std::bit_cast<uint32_t>(tame),
              .bounds = size == 0 ? Bounds{0, 1, 1} : Between(size, size)});
}

Id Graph::Input(int index) {
  return Add({.op = Op::kInput,
              .detail = static_cast<uint32_t>(index),
              .bounds = Between(1 / kLargestInput, kLargestInput)});
}

Id Graph::Field(int index) {
  return Add({.op = Op::kField, .detail = static_cast<uint32_t>(index), .varies = true});
}

std::optional<float> Graph::ConstantOf(Id id) const {
  if (nodes_[id].op != Op::kConstant) return std::nullopt;
  return std::bit_cast<float>(nodes_[id].detail);
}

Id Graph::Tamed(Id id) {
  const Bounds bounds = nodes_[id].bounds;
  if (bounds.most <= kernel::kLargestNumber && bounds.least >= kernel::kSmallestNumber) return id;
  return Add({.op = Op::kTame,
              .operands = {id},
              .varies = nodes_[id].varies,
              .bounds = Between(kernel::kSmallestNumber,
                                std::min<double>(bounds.most, kernel::kLargestNumber))});
}

std::optional<Id> Graph::Shortcut(Op op, Id a, Id b, Id c) const {
  if (op == Op::kAdd && a == kZero) return b;
  if ((op == Op::kAdd || op == Op::kSubtract) && b == kZero) return a;
  if (op == Op::kMultiply && (a == kZero || b == kOne)) return a;
  if (op == Op::kMultiply && (b == kZero || a == kOne)) return b;
  if (op != Op::kSelect) return std::nullopt;
  if (a == kOne || b == c) return b;
  if (a == kZero) return c;
  if (b == kOne && c == kZero) return a;
  return std::nullopt;
}

Bounds Graph::BoundsAfter(Op op, const std::array<Id, 3>& operands) const {
  const Bounds &a = nodes_[operands[0]].bounds, &b = nodes_[operands[1]].bounds;
  switch (op) {
    case Op::kAdd:
    case Op::kSubtract:
      return {a.most + b.most, std::min(a.grain, b.grain), std::min(a.grain, b.grain)};
    case Op::kMultiply:
      return Between(a.least * b.least, a.most * b.most);
    case Op::kMin:
    case Op::kMax:
      return Either(a, b);
    case Op::kSelect:
      return Either(b, nodes_[operands[2]].bounds);
    case Op::kAbs:
      return a;
    case Op::kFloor:
      return {a.most + 1, 1, 1};
    case Op::kLess:
    case Op::kEqual:
      return kCondition;
    case Op::kInverseSqrt:
      return Between(0.9e-9, 1.1e9);
    case Op::kSinTurns:
      return Between(kernel::kSmallestNumber, 1);
    default:
      return kWild;
  }
}

Id Graph::Arithmetic(Op op, Id a, Id b, Id c) {
  if (const std::optional<Id> same = Shortcut(op, a, b, c)) return *same;
  const std::optional<float> x = ConstantOf(a), y = ConstantOf(b), z = ConstantOf(c);
  if (x && y && z) return Constant(Evaluate(op, *x, *y, *z));

  std::array<Id, 3> operands = {a, b, c};
  // Taming one operand is often enough, and is free if that one does not vary.
  for (const int i : nodes_[a].varies ? std::array{1, 0} : std::array{0, 1}) {
    if (IsOwnArithmetic(op) || !IsSafe(BoundsAfter(op, operands))) operands[i] = Tamed(operands[i]);
  }
  const Bounds bounds = BoundsAfter(op, operands);
  const Id made = Add({.op = op,
                       .operands = operands,
                       .varies = nodes_[a].varies || nodes_[b].varies || nodes_[c].varies,
                       .bounds = bounds});
  return IsSafe(bounds) ? made : Tamed(made);
}

std::array<Id, 4> Graph::Lookup(Op op, uint32_t detail, std::span<const Id> operands) {
  Node node{.op = op, .detail = detail, .varies = true, .bounds = kWild};
  for (size_t i = 0; i < operands.size(); ++i) node.operands[i] = Tamed(operands[i]);
  if (op == Op::kId) node.bounds = {kernel::kIdPeriod, 1, 1};
  if (op == Op::kRandom || op == Op::kHash) node.bounds = kShare;
  if (op == Op::kNoise) node.bounds = {1.001, 0x1p-24, 0x1p-24};
  if (op == Op::kNearest || op == Op::kNearestVelocity)
    node.bounds = Between(1 / kLargestInput, kLargestInput);

  std::array<Id, 4> results = {Add(node)};
  const auto count = static_cast<uint32_t>(ShapeOf(op).results);
  for (uint32_t part = 1; part < count; ++part)
    results[part] = Add({Op::kPart, {results[0]}, part, true, node.bounds});
  for (Id& result : results) result = Tamed(result);
  return results;
}

}  // namespace squall::particles
