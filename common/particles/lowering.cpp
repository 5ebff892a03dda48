#include "common/particles/lowering.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "common/base/text.h"

namespace squall::particles {
namespace {

using Kind = Syntax::Kind;

std::span<const Syntax> ArgumentsDeclared(const Syntax& function) {
  return std::span(function.parts).first(function.parts.size() - 1);
}

bool Takes(const Syntax& function, std::span<const Typed> arguments) {
  return std::ranges::equal(ArgumentsDeclared(function), arguments, {}, TypeOf, &Typed::type);
}

// A function from floats to a float also works on vectors, a part at a time. Gives their type.
std::optional<Type> TypeByParts(const Syntax& function, std::span<const Typed> arguments) {
  if (TypeOf(function) != Type::kFloat ||
      !Takes(function, std::vector(arguments.size(), Typed{Type::kFloat})))
    return std::nullopt;
  Type widest = Type::kFloat;
  for (const Typed& argument : arguments) {
    if (argument.type == Type::kFloat) continue;
    if (!IsNumeric(argument.type) || (widest != Type::kFloat && widest != argument.type))
      return std::nullopt;
    widest = argument.type;
  }
  return widest;
}

std::string DescribeMismatch(const Syntax& call, std::span<const Typed> arguments,
                             std::span<const Syntax* const> overloads) {
  std::vector<std::string> given, forms;
  for (const Typed& argument : arguments) given.emplace_back(NameOf(argument.type));
  for (const Syntax* function : overloads) {
    std::vector<std::string> types;
    for (const Syntax& argument : ArgumentsDeclared(*function)) types.push_back(argument.type);
    forms.push_back(fmt::format("({})", fmt::join(types, ", ")));
  }
  return fmt::format("{} takes {}, and not ({})", call.text, fmt::join(forms, " or "),
                     fmt::join(given, ", "));
}

// The declarations of the library, by name.
const std::multimap<std::string_view, const Syntax*>& LibraryIndex() {
  static const auto index = [] {
    std::multimap<std::string_view, const Syntax*> all;
    for (const char* file : {"functions.sqp", "spawn.sqp", "update.sqp"}) {
      for (const Syntax& part : LibraryFile(file).parts) {
        if (part.kind == Kind::kFunction || part.kind == Kind::kUniform)
          all.emplace(part.text, &part);
      }
    }
    return all;
  }();
  return index;
}

bool AreWordsOfOneSetting(const std::string& a, const std::string& b) {
  const google::protobuf::Descriptor& emitter = *v1::Emitter::descriptor();
  for (int i = 0; i < emitter.field_count(); ++i) {
    const google::protobuf::EnumDescriptor* const words = emitter.field(i)->enum_type();
    int found = 0;
    for (int k = 0; words != nullptr && k < words->value_count(); ++k) {
      const std::string word = ToLower(words->value(k)->name());
      found += (word == a ? 1 : 0) + (word == b ? 1 : 0);
    }
    if (found == 2) return true;
  }
  return false;
}

}  // namespace

std::string_view NameOf(Type type) {
  constexpr std::array kNames = {"void", "float", "vec2", "vec3", "vec4", "bool", "text"};
  return kNames[static_cast<size_t>(type)];
}

Type TypeOf(const Syntax& declaration) {
  const std::string& name = declaration.type;
  if (name == "point" || name == "color") return Type::kVec3;
  if (name == "void" && declaration.kind == Kind::kFunction) return Type::kVoid;
  for (const Type type : {Type::kFloat, Type::kVec2, Type::kVec3, Type::kVec4, Type::kBool}) {
    if (NameOf(type) == name) return type;
  }
  throw Mistake{declaration.place,
                fmt::format("{} is not a type; use float, vec2, vec3, vec4 or bool", name)};
}

std::vector<int> SwizzleOf(const Syntax& member, Type of) {
  std::vector<int> parts;
  for (const char letter : member.text) {
    const size_t found = std::string_view("xyzwrgba").find(letter);
    parts.push_back(found == std::string_view::npos ? 4 : static_cast<int>(found % 4));
    if (!IsNumeric(of) || of == Type::kFloat || parts.back() >= WidthOf(of) || parts.size() > 4)
      throw Mistake{member.place, fmt::format("a {} has no {}", NameOf(of), member.text)};
  }
  return parts;
}

Lowering::Lowering(Unit& unit, bool is_spawn)
    : unit_(unit), graph_(unit.graph), is_spawn_(is_spawn), random_sites_(is_spawn ? 0x8000 : 0) {}

void Lowering::Spend(const Syntax& at) {
  constexpr int kMostSteps = 60'000, kDeepest = 300;
  constexpr size_t kMostNodes = 3 * kMostInstructions;
  if (!IsLibrary(at.place)) artists_place_ = at.place;
  if (++steps_ > kMostSteps || graph_.nodes().size() > kMostNodes || depth_ > kDeepest)
    throw Mistake{artists_place_, "the program is too long, with its loops and calls written out"};
}

Typed Lowering::Value(const Syntax& expression) {
  Spend(expression);
  ++depth_;
  Typed value = AnyValue(expression);
  --depth_;
  if (value.type == Type::kVoid)
    throw Mistake{expression.place, fmt::format("{} gives no value", expression.text)};
  return value;
}

Typed Lowering::ValueOf(Type wanted, const Syntax& expression) {
  Typed value = Value(expression);
  if (value.type == wanted) return value;
  throw Mistake{expression.place, fmt::format("this is a {}, where a {} is needed",
                                              NameOf(value.type), NameOf(wanted))};
}

Typed Lowering::AnyValue(const Syntax& expression) {
  switch (expression.kind) {
    case Kind::kNumber:
      return {Type::kFloat, {graph_.Constant(expression.number)}};
    case Kind::kText:
      return {Type::kText, {}, expression.text};
    case Kind::kName:
      return Named(expression);
    case Kind::kMember:
      return Member(expression);
    case Kind::kUnary:
      return Unary(expression);
    case Kind::kChoice:
      return Choice(expression);
    case Kind::kCall:
      return CallNamed(expression);
    default:
      break;
  }
  if (expression.text == "&&" || expression.text == "||") return Logic(expression);
  // One after the other, since the order numbers the calls of random.
  const Typed left = Value(expression.parts[0]);
  return Binary(expression, expression.text, left, Value(expression.parts[1]));
}

Lowering::Variable* Lowering::FindVariable(std::string_view name) {
  for (size_t i = variables_.size(); i-- > call_.first_variable;) {
    if (variables_[i].name == name) return &variables_[i];
  }
  return nullptr;
}

std::vector<std::string> Lowering::KnownNames() const {
  std::vector<std::string> names;
  for (size_t i = call_.first_variable; i < variables_.size(); ++i)
    names.emplace_back(variables_[i].name);
  for (const auto& [name, attribute] : unit_.attributes) names.push_back(name);
  for (const auto& [name, parameter] : unit_.parameters) names.push_back(name);
  for (const Syntax* function : artists_functions_) names.push_back(function->text);
  for (const Word& word : Vocabulary()) names.push_back(word.name);
  return names;
}

Typed Lowering::Named(const Syntax& name) {
  if (name.text == "true" || name.text == "false")
    return {Type::kBool, {name.text == "true" ? Graph::kOne : Graph::kZero}};
  if (const Variable* const variable = FindVariable(name.text)) return variable->value;
  if (const auto found = unit_.attributes.find(name.text); found != unit_.attributes.end()) {
    if (slots_.empty()) throw Mistake{name.place, "a first value cannot depend on an attribute"};
    Typed value{found->second.type};
    for (int i = 0; i < WidthOf(value.type); ++i)
      value.parts[i] = slots_[found->second.first_slot + i];
    if (value.type == Type::kBool) value.parts[0] = Apply(Op::kLess, Graph::kZero, value.parts[0]);
    return value;
  }
  if (const auto found = unit_.parameters.find(name.text); found != unit_.parameters.end())
    return found->second;
  const auto found = LibraryIndex().find(name.text);
  if (found == LibraryIndex().end() || (name.text[0] == '_' && !IsLibrary(name.place))) {
    if (call_.first_variable > 0 &&
        std::ranges::count(variables_, name.text, &Variable::name) > 0) {
      throw Mistake{
          name.place,
          fmt::format("a function cannot see {}; pass it in, or make it a param", name.text)};
    }
    throw Mistake{name.place,
                  fmt::format("{} is not known{}", name.text, Suggestion(name.text, KnownNames()))};
  }
  if (found->second->kind == Kind::kUniform) return Uniform(*found->second);
  throw Mistake{name.place, fmt::format("{0} is a function; write {0}(...)", name.text)};
}

Typed Lowering::Member(const Syntax& member) {
  if (std::optional<Typed> setting = Setting(member)) return *std::move(setting);
  const Typed whole = Value(member.parts[0]);
  const std::vector<int> picked = SwizzleOf(member, whole.type);
  Typed value{static_cast<Type>(picked.size())};
  for (size_t i = 0; i < picked.size(); ++i) value.parts[i] = whole.parts[picked[i]];
  return value;
}

Typed Lowering::Unary(const Syntax& unary) {
  if (unary.text == "!")
    return {Type::kBool, {graph_.Not(ValueOf(Type::kBool, unary.parts[0]).parts[0])}};
  return Binary(unary, unary.text, {Type::kFloat}, Value(unary.parts[0]));
}

Typed Lowering::Binary(const Syntax& at, std::string_view sign, const Typed& a, const Typed& b) {
  if ((sign == "==" || sign == "!=") && a.type == b.type) {
    if (a.type == Type::kText && !AreWordsOfOneSetting(a.text, b.text)) {
      throw Mistake{at.place, fmt::format("no setting can be both {} and {}", a.text, b.text)};
    }
    Id same = a.text == b.text ? Graph::kOne : Graph::kZero;
    for (int i = 0; i < WidthOf(a.type); ++i)
      same = graph_.And(same, Apply(Op::kEqual, a.parts[i], b.parts[i]));
    return {Type::kBool, {sign == "==" ? same : graph_.Not(same)}};
  }
  if ((sign[0] == '<' || sign[0] == '>') && a.type == Type::kFloat && b.type == Type::kFloat) {
    const bool is_strict = sign.size() == 1, is_turned = (sign[0] == '>') == is_strict;
    const Id less = Apply(Op::kLess, (is_turned ? b : a).parts[0], (is_turned ? a : b).parts[0]);
    return {Type::kBool, {is_strict ? less : graph_.Not(less)}};
  }
  const size_t which = std::string_view("+-*/").find(sign[0]);
  const bool fit = IsNumeric(a.type) && IsNumeric(b.type) &&
                   (a.type == b.type || a.type == Type::kFloat || b.type == Type::kFloat);
  if (which == std::string_view::npos || !fit) {
    throw Mistake{at.place, fmt::format("{} does not work on a {} and a {}", sign, NameOf(a.type),
                                        NameOf(b.type))};
  }
  constexpr std::array kOps = {Op::kAdd, Op::kSubtract, Op::kMultiply, Op::kDivide};
  Typed value{std::max(a.type, b.type)};
  for (int i = 0; i < WidthOf(value.type); ++i)
    value.parts[i] = Apply(kOps[which], a.part(i), b.part(i));
  return value;
}

// What the right side does, such as kill, happens only where that side is reached.
Typed Lowering::Logic(const Syntax& binary) {
  const bool needs_both = binary.text == "&&";
  const Id left = ValueOf(Type::kBool, binary.parts[0]).parts[0];
  const Id outer = std::exchange(mask_, graph_.And(mask_, needs_both ? left : graph_.Not(left)));
  const Id right = ValueOf(Type::kBool, binary.parts[1]).parts[0];
  mask_ = outer;
  return {Type::kBool, {needs_both ? graph_.And(left, right) : graph_.Or(left, right)}};
}

Typed Lowering::Choice(const Syntax& choice) {
  const Id condition = ValueOf(Type::kBool, choice.parts[0]).parts[0];
  const Id outer = std::exchange(mask_, graph_.And(mask_, condition));
  Typed value = Value(choice.parts[1]);
  mask_ = graph_.And(outer, graph_.Not(condition));
  const Typed other = ValueOf(value.type, choice.parts[2]);
  mask_ = outer;
  if (value.type == Type::kText)
    throw Mistake{choice.place, "text cannot be chosen by a condition"};
  for (int i = 0; i < WidthOf(value.type); ++i)
    value.parts[i] = Apply(Op::kSelect, condition, value.parts[i], other.parts[i]);
  return value;
}

// An artist's function sees only those above it, so none can call itself.
std::vector<const Syntax*> Lowering::Overloads(const Syntax& call) const {
  std::vector<const Syntax*> overloads;
  for (const Syntax* function : artists_functions_) {
    if (IsLibrary(call.place) || function == call_.function) break;
    if (function->text == call.text) overloads.push_back(function);
  }
  if (call.text[0] == '_' && !IsLibrary(call.place)) return overloads;
  const auto [first, last] = LibraryIndex().equal_range(call.text);
  for (auto found = first; found != last; ++found) {
    if (found->second->kind == Kind::kFunction) overloads.push_back(found->second);
  }
  return overloads;
}

Typed Lowering::CallNamed(const Syntax& call) {
  if (call.text == "_is_set" && IsLibrary(call.place))
    return Setting(call.parts[0], true).value_or(Typed());
  std::vector<Typed> arguments;
  arguments.reserve(call.parts.size());
  for (const Syntax& argument : call.parts) arguments.push_back(Value(argument));

  const std::vector<const Syntax*> overloads = Overloads(call);
  for (const Syntax* function : overloads) {
    if (Takes(*function, arguments)) return Inline(call, *function, arguments);
  }
  for (const Syntax* function : overloads) {
    const std::optional<Type> type = TypeByParts(*function, arguments);
    if (!type) continue;
    Typed value{*type};
    for (int i = 0; i < WidthOf(*type); ++i) {
      std::vector<Typed> parts = arguments;
      for (Typed& part : parts) part = {Type::kFloat, {part.part(i)}};
      value.parts[i] = Inline(call, *function, parts).parts[0];
    }
    return value;
  }
  if (!overloads.empty()) throw Mistake{call.place, DescribeMismatch(call, arguments, overloads)};
  if (std::optional<Typed> value = Intrinsic(call, arguments)) return *std::move(value);
  if (std::ranges::count(artists_functions_, call.text, &Syntax::text) > 0)
    throw Mistake{call.place, "a function can call only those above it"};
  throw Mistake{call.place, fmt::format("there is no function {}{}", call.text,
                                        Suggestion(call.text, KnownNames()))};
}

Typed Lowering::Inline(const Syntax& call, const Syntax& function,
                       std::span<const Typed> arguments) {
  const Id outer_mask = std::exchange(mask_, Active());
  Call outer = std::exchange(call_, {variables_.size(), &function, {TypeOf(function)}});
  for (size_t i = 0; i < arguments.size(); ++i)
    variables_.push_back({function.parts[i].text, arguments[i], mask_});
  Execute(function.parts.back());
  variables_.resize(call_.first_variable);
  mask_ = outer_mask;
  Call done = std::exchange(call_, std::move(outer));
  if (done.result.type != Type::kVoid && !done.always_returns)
    throw Mistake{function.place, fmt::format("{} can end without returning a value", call.text)};
  return std::move(done.result);
}

}  // namespace squall::particles
