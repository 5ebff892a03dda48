// Checks a program's types as it turns it into a graph. Vectors come apart into floats, calls and
// loops are written out, and both sides of a condition run, under masks. lowering.cpp has the
// expressions, statements.cpp the rest, and intrinsics.cpp what the library is built on.
#pragma once

#include <deque>
#include <map>

#include "common/particles/program.h"

namespace squall::particles {

enum class Type { kVoid, kFloat, kVec2, kVec3, kVec4, kBool, kText };

constexpr bool IsNumeric(Type type) { return type >= Type::kFloat && type <= Type::kVec4; }
constexpr int WidthOf(Type type) {
  return IsNumeric(type) ? static_cast<int>(type) : type == Type::kBool;
}
std::string_view NameOf(Type type);

struct Typed {
  Type type = Type::kVoid;
  std::array<Id, 4> parts{};
  std::string text;

  // A float stands for itself in every part.
  Id part(int index) const { return parts[type == Type::kFloat ? 0 : index]; }
};

struct Attribute {
  const Syntax* declared = nullptr;
  Type type = Type::kFloat;
  int first_slot = 0;
};

// What an emitter's two programs have in common. A slot is a field that may or may not be stored.
struct Unit {
  const v1::Emitter& emitter;
  Features features;
  Graph graph;
  Program program;
  std::map<std::string, Attribute> attributes;
  std::vector<StoredField> slots;
  std::vector<Id> first_values;  // For each slot.
  std::map<std::string, Typed> parameters;
};

const Syntax& LibraryFile(std::string_view name);
bool IsLibrary(const Place& place);
// Those that are not written in the library.
std::vector<Word> IntrinsicWords();

// One run of a particle: its birth, or a tick. Everything throws Mistake.
class Lowering {
 public:
  Lowering(Unit& unit, bool is_spawn);

  // Takes in a program's attributes and parameters, which both programs then see.
  void Declare(const Syntax& program);
  // Starts from these values of the slots.
  void Run(const Syntax& settings, const Syntax& artists, std::vector<Id> slots);

  // Slots that `emit` has added since are at the end.
  const std::vector<Id>& slots() const { return slots_; }
  Id kills() const { return kills_; }

 private:
  struct Variable {
    std::string_view name;
    Typed value;
    Id mask;  // Under which it was declared. It means nothing in other lanes.
  };
  struct Call {
    size_t first_variable = 0;
    const Syntax* function = nullptr;
    Typed result;
    Id returned = Graph::kZero;
    bool always_returns = false;
  };

  Id Apply(Op op, Id a, Id b = Graph::kZero, Id c = Graph::kZero) {
    return graph_.Arithmetic(op, a, b, c);
  }
  void Spend(const Syntax& at);

  // lowering.cpp
  Typed Value(const Syntax& expression);
  Typed ValueOf(Type wanted, const Syntax& expression);
  Typed AnyValue(const Syntax& expression);
  Typed Named(const Syntax& name);
  Typed Member(const Syntax& member);
  Typed Unary(const Syntax& unary);
  Typed Binary(const Syntax& at, std::string_view sign, const Typed& a, const Typed& b);
  Typed Logic(const Syntax& binary);
  Typed Choice(const Syntax& choice);
  Typed CallNamed(const Syntax& call);
  Typed Inline(const Syntax& call, const Syntax& function, std::span<const Typed> arguments);
  std::vector<const Syntax*> Overloads(const Syntax& call) const;
  Variable* FindVariable(std::string_view name);
  std::vector<std::string> KnownNames() const;

  // statements.cpp
  void Execute(const Syntax& statement);
  void ExecuteScoped(std::span<const Syntax> statements);
  void ExecuteUnder(Id condition, const Syntax& statement);
  void DeclareVariable(const Syntax& declaration);
  void DeclareAttribute(const Syntax& declaration);
  void DeclareParameter(const Syntax& declaration);
  void CheckNameIsFree(const Syntax& declaration) const;
  float FixedNumber(const Syntax& at, Id id) const;
  void Assign(const Syntax& assignment);
  void Loop(const Syntax& loop);
  void Return(const Syntax& leaving);
  void RunArtists();
  // The lanes in which a statement here has any effect.
  Id Active() { return graph_.And(mask_, graph_.Not(call_.returned)); }

  // intrinsics.cpp
  std::optional<Typed> Intrinsic(const Syntax& call, std::span<const Typed> arguments);
  std::optional<Typed> LibraryIntrinsic(const Syntax& call, std::span<const Typed> arguments);
  std::optional<Typed> Setting(const Syntax& member, bool asks_if_set = false);
  Typed Construct(const Syntax& call, Type type, std::span<const Typed> arguments);
  Typed Uniform(const Syntax& declaration);
  Typed Inputs(Input::Source source, const std::string& name, Type type, glm::vec4 values = {});
  void Emit(const Syntax& call, const std::string& emitter, Id count);

  Unit& unit_;
  Graph& graph_;
  const bool is_spawn_;
  const Syntax* artists_ = nullptr;
  std::vector<const Syntax*> artists_functions_;
  std::deque<Variable> variables_;
  size_t scope_start_ = 0;
  std::vector<Id> slots_;
  Call call_;
  Id mask_ = Graph::kOne;
  Id kills_ = Graph::kZero;
  uint32_t random_sites_;
  int depth_ = 0;
  int steps_ = 0;
  Place artists_place_;  // The latest that has been reached.
};

// `point` and `color` are vec3.
Type TypeOf(const Syntax& declaration);
// The parts that a swizzle such as "xz" picks.
std::vector<int> SwizzleOf(const Syntax& member, Type of);

}  // namespace squall::particles
