#include "common/particles/code.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace squall::particles {
namespace {

std::span<const Id> OperandsOf(const Node& node) {
  return std::span(node.operands).first(node.op == Op::kPart ? 1 : ShapeOf(node.op).operands);
}

// Turns the nodes that are used into instructions, and gives each value a register for as long as
// it is needed. Few registers keep a batch in the nearest cache.
class Scheduler {
 public:
  Scheduler(const Graph& graph, std::span<const Id> wanted, Code& code)
      : nodes_(graph.nodes()),
        used_(FindUsed(graph, wanted)),
        readers_(nodes_.size()),
        numbers_(nodes_.size()),
        code_(code) {
    for (const Id id : wanted) ++readers_[id];
    for (Id id = 0; id < std::ssize(nodes_); ++id) {
      if (!used_[id] || !nodes_[id].varies || nodes_[id].op == Op::kPart) continue;
      for (const Id operand : OperandsOf(nodes_[id])) ++readers_[operand];
    }
  }

  void Run(std::span<const int> places) {
    FuseProducts();
    SetApartUniforms();
    for (Id id = 0; id < std::ssize(nodes_); ++id) {
      if (!used_[id] || !nodes_[id].varies || nodes_[id].op == Op::kPart) continue;
      if (nodes_[id].op == Op::kField) {
        numbers_[id] = places[nodes_[id].detail];
      } else {
        Emit(id);
      }
    }
  }

  // A field is copied, as it may be overwritten before it is read.
  int Result(Id id) {
    if (nodes_[id].op != Op::kField) return numbers_[id];
    const auto copy = static_cast<uint16_t>(Claim());
    code_.instructions.push_back(
        {.operands = {static_cast<uint16_t>(numbers_[id])}, .results = {copy}});
    return copy;
  }

 private:
  // One pass over a batch in place of two.
  void FuseProducts() {
    for (Id id = 0; id < std::ssize(nodes_); ++id) {
      Node& sum = nodes_[id];
      for (int side = 0; side < 2 && used_[id] && sum.op == Op::kAdd; ++side) {
        const Id factor = sum.operands[side];
        const Node& product = nodes_[factor];
        if (product.op != Op::kMultiply || !product.varies || readers_[factor] != 1) continue;
        sum.op = Op::kMultiplyAdd;
        sum.operands = {product.operands[0], product.operands[1], sum.operands[1 - side]};
        used_[factor] = false;
      }
    }
  }

  void SetApartUniforms() {
    std::vector<Id> renumbered(nodes_.size());
    for (Id id = 0; id < std::ssize(nodes_); ++id) {
      if (!used_[id] || nodes_[id].varies) continue;
      renumbered[id] = static_cast<Id>(code_.once.size());
      for (Id& operand : code_.once.emplace_back(nodes_[id]).operands)
        operand = renumbered[operand];
      if (readers_[id] == 0) continue;
      numbers_[id] = code_.first_register();
      code_.uniforms.push_back(renumbered[id]);
    }
  }

  int Claim() {
    if (free_.empty()) return code_.first_register() + code_.registers++;
    const int number = free_.back();
    free_.pop_back();
    return number;
  }

  void Emit(Id id) {
    const Node& node = nodes_[id];
    const int results = ShapeOf(node.op).results;
    Instruction& instruction = code_.instructions.emplace_back(
        Instruction{node.op, static_cast<uint8_t>(results), static_cast<uint16_t>(node.detail)});
    // Each lane's operands are read before its results are written, so they can share registers.
    for (int i = 0; const Id operand : OperandsOf(node)) {
      instruction.operands[i++] = static_cast<uint16_t>(numbers_[operand]);
      if (--readers_[operand] == 0 && numbers_[operand] >= code_.first_register())
        free_.push_back(numbers_[operand]);
    }
    for (int i = 0; i < results; ++i)
      instruction.results[i] = static_cast<uint16_t>(numbers_[id + i] = Claim());
    for (int i = 0; i < results; ++i) {
      if (readers_[id + i] == 0) free_.push_back(numbers_[id + i]);
    }
  }

  std::vector<Node> nodes_;
  std::vector<bool> used_;
  std::vector<int> readers_;  // Among what varies, and what is wanted.
  std::vector<int> numbers_;
  std::vector<int> free_;
  Code& code_;
};

// As the functions of shaders/sim/particles/lookups.glsl take them.
std::string ArgumentsOf(const Instruction& instruction) {
  const auto [op, results, detail, operands, unused] = instruction;
  if (op == Op::kId) return "tag";
  if (op == Op::kRandom) return fmt::format("{}, tag", detail);
  std::string list = fmt::format(
      "v{}", fmt::join(operands.begin(), operands.begin() + ShapeOf(op).operands, ", v"));
  if (results == 1) return list;
  const bool has_detail = op == Op::kNoise || op == Op::kCurl || op == Op::kCells;
  return has_detail ? fmt::format("{}, vec3({})", detail, list) : fmt::format("vec3({})", list);
}

}  // namespace

std::vector<bool> FindUsed(const Graph& graph, std::span<const Id> wanted) {
  std::vector<bool> used(graph.nodes().size());
  for (const Id id : wanted) used[id] = true;
  for (size_t id = used.size(); id-- > 0;) {
    if (!used[id]) continue;
    for (const Id operand : OperandsOf(graph.nodes()[id])) used[operand] = true;
  }
  return used;
}

Code Schedule(const Graph& graph, std::vector<Store> stores, Id kills, std::span<const int> places,
              int fields) {
  std::vector<Id> wanted = {kills};
  for (const Store& store : stores) wanted.push_back(store.value);
  Code code{.fields = fields};
  Scheduler scheduler(graph, wanted, code);
  scheduler.Run(places);
  for (Store& store : stores) store.value = scheduler.Result(store.value);
  code.stores = std::move(stores);
  code.kills = scheduler.Result(kills);
  return code;
}

void Code::FindUniforms(std::span<const float> inputs, std::vector<float>& values) const {
  values.resize(once.size());
  for (size_t i = 0; i < once.size(); ++i) {
    const auto& [a, b, c] = once[i].operands;
    values[i] = once[i].op == Op::kConstant ? std::bit_cast<float>(once[i].detail)
                : once[i].op == Op::kInput  ? inputs[once[i].detail]
                                            : Evaluate(once[i].op, values[a], values[b], values[c]);
  }
  // They are in rising order, so none is overwritten before it has moved.
  for (size_t i = 0; i < uniforms.size(); ++i) values[i] = values[uniforms[i]];
  values.resize(uniforms.size());
}

std::string Code::ToGlsl() const {
  std::string text =
      "#include \"shaders/sim/particles/program.glsl\"\nvoid Run(ivec3 id) {\n"
      "uint tag = Begin(id.x);\nif (tag == 0u) return;\nvec4 many;\n";
  const auto out = std::back_inserter(text);
  for (int number = 1; number < first_register() + registers; ++number) {
    if (number < first_uniform()) {
      fmt::format_to(out, "float v{0} = Field(id.x, {0});\n", number);
    } else if (const int index = number - first_uniform(); number < first_register()) {
      fmt::format_to(out, "float v{} = inputs[kUniformsAt + {}][{}];\n", number, index / 4,
                     index % 4);
    } else {
      fmt::format_to(out, "float v{};\n", number);
    }
  }
  for (const Instruction& instruction : instructions) {
    const std::string call =
        fmt::format("{}({})", ShapeOf(instruction.op).function, ArgumentsOf(instruction));
    if (instruction.result_count == 1) {
      fmt::format_to(out, "v{} = {};\n", instruction.results[0], call);
      continue;
    }
    fmt::format_to(out, "many.{} = {};\n", instruction.result_count == 3 ? "xyz" : "xyzw", call);
    for (int i = 0; i < instruction.result_count; ++i)
      fmt::format_to(out, "v{} = many[{}];\n", instruction.results[i], i);
  }
  text += "float largest = 0.0f;\n";
  for (const Store& store : stores)
    fmt::format_to(out, "largest = max(largest, Keep(id.x, {}, v{}));\n", store.field, store.value);
  fmt::format_to(out, "End(id.x, tag, v{}, largest, {});\n}}\n", kills,
                 is_spawn ? "kStillborn" : "kOverflowed");
  return text;
}

}  // namespace squall::particles
