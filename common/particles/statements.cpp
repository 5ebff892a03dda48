// Lowering's statements and declarations.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/particles/lowering.h"

namespace squall::particles {
namespace {

// Numbers may have been saved as text, and one number stands for a whole vector.
glm::vec4 GivenValue(const google::protobuf::Value& given, glm::vec4 value) {
  const auto& list = given.list_value().values();
  if (given.has_number_value()) return glm::vec4(static_cast<float>(given.number_value()));
  for (int i = 0; i < std::min(list.size(), 4); ++i)
    value[i] = static_cast<float>(list[i].number_value());
  return value;
}

}  // namespace

void Lowering::Declare(const Syntax& program) {
  for (const Syntax& part : program.parts) {
    if (part.kind == Syntax::Kind::kParam) DeclareParameter(part);
    if (part.kind == Syntax::Kind::kAttribute) DeclareAttribute(part);
    if (part.kind == Syntax::Kind::kUniform && !IsLibrary(part.place))
      throw Mistake{part.place, "there are no uniforms; declare it as a param"};
  }
}

void Lowering::CheckNameIsFree(const Syntax& declaration) const {
  const std::string& name = declaration.text;
  if (IsLibrary(declaration.place)) return;
  const auto is_value = [&](const Word& word) {
    return word.name == name && !word.signature.ends_with(')');
  };
  if (name[0] == '_') throw Mistake{declaration.place, "a name cannot start with _"};
  if (unit_.attributes.contains(name) || unit_.parameters.contains(name) || name == "true" ||
      name == "false" || std::ranges::any_of(Vocabulary(), is_value))
    throw Mistake{declaration.place, fmt::format("the name {} is already taken", name)};
}

float Lowering::FixedNumber(const Syntax& at, Id id) const {
  const Node& node = graph_.nodes()[id];
  if (const std::optional<float> number = graph_.ConstantOf(id)) return *number;
  if (node.op == Op::kInput && IsLibrary(at.place)) return unit_.program.inputs[node.detail].value;
  throw Mistake{at.place, "this must be made of plain numbers"};
}

void Lowering::DeclareAttribute(const Syntax& declaration) {
  const auto known = unit_.attributes.find(declaration.text);
  // Both programs may declare it.
  if (known != unit_.attributes.end() && !IsLibrary(known->second.declared->place) &&
      known->second.declared->type == declaration.type &&
      known->second.declared->place.program != declaration.place.program)
    return;
  CheckNameIsFree(declaration);
  const Type type = TypeOf(declaration);
  const Typed first = declaration.parts.empty() ? Typed{type} : ValueOf(type, declaration.parts[0]);
  unit_.attributes[declaration.text] = {&declaration, type, static_cast<int>(unit_.slots.size())};
  for (int i = 0; i < WidthOf(type); ++i) {
    unit_.slots.push_back(
        {WidthOf(type) == 1 ? declaration.text : fmt::format("{}.{}", declaration.text, "xyzw"[i]),
         declaration.type == "point" ? i : -1, FixedNumber(declaration, first.parts[i])});
    unit_.first_values.push_back(first.parts[i]);
  }
}

void Lowering::DeclareParameter(const Syntax& declaration) {
  CheckNameIsFree(declaration);
  const Type type = TypeOf(declaration);
  if (!IsNumeric(type)) throw Mistake{declaration.place, "a param is a float, a vector or a color"};
  Parameter parameter{declaration.text, declaration.help, WidthOf(type),
                      declaration.type == "color"};
  const Typed declared = ValueOf(type, declaration.parts[0]);
  for (int i = 0; i < parameter.parts; ++i) {
    parameter.value[i] = FixedNumber(declaration.parts[0], declared.parts[i]);
    parameter.slider_min = std::min(parameter.slider_min, 4 * parameter.value[i]);
    parameter.slider_max = std::max(parameter.slider_max, 4 * parameter.value[i]);
  }
  if (declaration.parts.size() > 1) {
    const auto end = [&](const Syntax& number) {
      return FixedNumber(number, ValueOf(Type::kFloat, number).parts[0]);
    };
    parameter.slider_min = end(declaration.parts[1]);
    parameter.slider_max = end(declaration.parts[2]);
    if (!(parameter.slider_min < parameter.slider_max))
      throw Mistake{declaration.parts[2].place, "a slider must end above its start"};
  }
  const auto& given = unit_.emitter.params().struct_value().fields();
  const auto found = given.find(parameter.name);
  unit_.parameters[parameter.name] =
      Inputs(Input::Source::kParameter, parameter.name, type,
             found == given.end() ? parameter.value : GivenValue(found->second, parameter.value));
  unit_.program.parameters.push_back(std::move(parameter));
}

void Lowering::Run(const Syntax& settings, const Syntax& artists, std::vector<Id> slots) {
  slots_ = std::move(slots);
  artists_ = &artists;
  artists_place_ = artists.place;
  Execute(settings);
}

void Lowering::RunArtists() {
  Call outer = std::exchange(call_, {.first_variable = variables_.size()});
  Execute(*artists_);
  call_ = std::move(outer);
}

void Lowering::ExecuteScoped(std::span<const Syntax> statements) {
  const size_t outer = std::exchange(scope_start_, variables_.size());
  for (const Syntax& statement : statements) {
    // The library's types are known to be right, so what cannot be reached is not even read.
    if (call_.always_returns && IsLibrary(statement.place)) break;
    Execute(statement);
  }
  variables_.resize(std::exchange(scope_start_, outer));
}

void Lowering::ExecuteUnder(Id condition, const Syntax& statement) {
  if (condition == Graph::kZero && IsLibrary(statement.place)) return;
  const Id outer = std::exchange(mask_, graph_.And(mask_, condition));
  ExecuteScoped({&statement, 1});
  mask_ = outer;
}

void Lowering::Execute(const Syntax& statement) {
  Spend(statement);
  ++depth_;
  switch (statement.kind) {
    case Syntax::Kind::kBlock:
      ExecuteScoped(statement.parts);
      break;
    case Syntax::Kind::kDeclare:
      DeclareVariable(statement);
      break;
    case Syntax::Kind::kAssign:
      Assign(statement);
      break;
    case Syntax::Kind::kIf: {
      const Id condition = ValueOf(Type::kBool, statement.parts[0]).parts[0];
      const bool before = call_.always_returns;
      ExecuteUnder(condition, statement.parts[1]);
      const bool then = std::exchange(call_.always_returns, before) || condition == Graph::kZero;
      if (statement.parts.size() > 2) ExecuteUnder(graph_.Not(condition), statement.parts[2]);
      call_.always_returns = before || (then && (call_.always_returns || condition == Graph::kOne));
      break;
    }
    case Syntax::Kind::kFor:
      Loop(statement);
      break;
    case Syntax::Kind::kReturn:
      Return(statement);
      break;
    case Syntax::Kind::kCall:
      CallNamed(statement);
      break;
    case Syntax::Kind::kFunction:
      if (IsLibrary(statement.place)) break;
      for (const Syntax* earlier : artists_functions_) {
        if (earlier != &statement && earlier->text == statement.text &&
            earlier->place.program == statement.place.program &&
            std::ranges::equal(earlier->parts, statement.parts, {}, &Syntax::type, &Syntax::type))
          throw Mistake{statement.place, fmt::format("there is already such a {}", statement.text)};
      }
      artists_functions_.push_back(&statement);
      break;
    default:
      break;
  }
  --depth_;
}

void Lowering::DeclareVariable(const Syntax& declaration) {
  const Type type = TypeOf(declaration);
  CheckNameIsFree(declaration);
  for (size_t i = scope_start_; i < variables_.size(); ++i) {
    if (variables_[i].name == declaration.text)
      throw Mistake{declaration.place, fmt::format("{} is declared twice", declaration.text)};
  }
  Typed value = declaration.parts.empty() ? Typed{type} : ValueOf(type, declaration.parts[0]);
  variables_.push_back({declaration.text, std::move(value), mask_});
}

void Lowering::Assign(const Syntax& assignment) {
  const Syntax& target = assignment.parts[0];
  const Syntax& name = target.kind == Syntax::Kind::kMember ? target.parts[0] : target;
  Typed value = Value(assignment.parts[1]);
  Typed old = Value(target);
  Variable* const variable = name.kind == Syntax::Kind::kName ? FindVariable(name.text) : nullptr;
  const auto attribute = unit_.attributes.find(name.kind == Syntax::Kind::kName ? name.text : "");
  if (variable == nullptr && attribute == unit_.attributes.end())
    throw Mistake{target.place, "only a variable or an attribute can be given a value"};

  // A vec3 leaves a colour's opacity as it was.
  if (&name == &target && name.text == "color" && value.type == Type::kVec3) old.type = Type::kVec3;
  if (assignment.text != "=") value = Binary(assignment, assignment.text.substr(0, 1), old, value);
  if (value.type != old.type) {
    throw Mistake{assignment.place,
                  fmt::format("a {} cannot be given a {}", NameOf(old.type), NameOf(value.type))};
  }
  std::vector<int> parts(WidthOf(value.type));
  std::iota(parts.begin(), parts.end(), 0);
  if (&name != &target)
    parts = SwizzleOf(target, variable != nullptr ? variable->value.type : attribute->second.type);

  // A variable is of no use where its function has returned.
  const Id mask = variable == nullptr ? Active() : variable->mask == mask_ ? Graph::kOne : mask_;
  Id* const stored =
      variable != nullptr ? variable->value.parts.data() : &slots_[attribute->second.first_slot];
  for (size_t i = 0; i < parts.size(); ++i)
    stored[parts[i]] = Apply(Op::kSelect, mask, value.parts[i], stored[parts[i]]);
}

void Lowering::Loop(const Syntax& loop) {
  constexpr int kMostRounds = 64;
  const size_t outer = std::exchange(scope_start_, variables_.size());
  Execute(loop.parts[0]);
  for (int round = 0;; ++round) {
    const Id goes_on = ValueOf(Type::kBool, loop.parts[1]).parts[0];
    if (goes_on == Graph::kZero) break;
    if (goes_on != Graph::kOne)
      throw Mistake{loop.parts[1].place, "a loop needs a fixed count, such as i < 8"};
    if (round == kMostRounds)
      throw Mistake{loop.place, fmt::format("a loop has at most {} rounds", kMostRounds)};
    ExecuteScoped({&loop.parts[3], 1});
    Execute(loop.parts[2]);
  }
  variables_.resize(std::exchange(scope_start_, outer));
}

void Lowering::Return(const Syntax& leaving) {
  const Type type = call_.result.type;
  if (leaving.parts.empty() != (type == Type::kVoid)) {
    throw Mistake{leaving.place, type == Type::kVoid
                                     ? "nothing here takes a returned value"
                                     : fmt::format("this must return a {}", NameOf(type))};
  }
  const Typed value = leaving.parts.empty() ? Typed() : ValueOf(type, leaving.parts[0]);
  // It stands for every lane that has not yet returned, until a later one takes its place.
  for (int i = 0; i < WidthOf(type); ++i) {
    call_.result.parts[i] =
        Apply(Op::kSelect, call_.returned, call_.result.parts[i], value.parts[i]);
  }
  call_.returned = graph_.Or(call_.returned, mask_);
  call_.always_returns = true;
}

}  // namespace squall::particles
