#include "common/scene/scalars.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/base/text.h"

namespace squall {
namespace {

absl::StatusOr<std::string> AsText(const Value& value) {
  if (value.has_number_value() || value.has_bool_value()) return FormatValue(value);
  if (!value.has_string_value()) return BadInput("it must be text");
  const std::string& text = value.string_value();
  if (!IsUtf8(text) || text.find('\0') != text.npos) return BadInput("it must be UTF-8 text");
  return text;
}

absl::Status NotANumber(const Value& value, const Field& field) {
  std::string text = value.string_value();
  std::vector<std::string> names;
  for (const v1::NamedValue& named : ParamOf(field).named()) names.push_back(named.name());
  const std::string or_named =
      names.empty() ? "" : fmt::format(", or {}{}", ListChoices(names), Suggestion(text, names));
  std::replace(text.begin(), text.end(), ',', '.');
  if (ParseNumber(text)) return BadInput("write decimals with a point, as in {}", text);
  return BadInput("it must be a number {}{}", DescribeRange(field), or_named);
}

absl::StatusOr<double> AsNumber(const Value& value, const Field& field) {
  const v1::Param& param = ParamOf(field);
  std::optional<double> number;
  if (value.has_number_value()) number = value.number_value();
  if (value.has_string_value()) {
    number = ParseNumber(value.string_value());
    for (const v1::NamedValue& named : param.named()) {
      if (named.name() == ToLower(Trim(value.string_value()))) number = named.value();
    }
  }
  if (!number || !std::isfinite(*number)) return NotANumber(value, field);
  const char* subject = IsVector(field) ? "each part" : "it";
  const double max = param.has_max() ? param.max() : std::numeric_limits<uint32_t>::max();
  if (*number < param.min() || *number > max) {
    return BadInput("{} must be {}", subject, DescribeRange(field));
  }
  const bool whole = field.cpp_type() == Field::CPPTYPE_UINT32 || HasTrait(field, v1::Param::WHOLE);
  if (whole && *number != std::floor(*number)) return BadInput("{} must be whole", subject);
  // -0 becomes 0, and so does a number too small to square.
  return std::abs(*number) < 1e-100 ? 0.0 : *number;
}

absl::StatusOr<bool> AsFlag(const Value& value) {
  const std::string word = ToLower(AsText(value).value_or(""));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  return BadInput("it must be true or false");
}

absl::StatusOr<std::string> AsWord(const Value& value, const Field& field) {
  const std::vector<std::string> words = WordsOf(field);
  std::string word = ToLower(Trim(AsText(value).value_or("")));
  if (std::find(words.begin(), words.end(), word) != words.end()) return word;
  return BadInput("it must be {}{}", ListChoices(words), Suggestion(word, words));
}

// A list's elements; or the parts of "1,2,3", as one types it on a command line.
std::vector<Value> VectorParts(const Value& value) {
  if (value.has_list_value()) {
    return {value.list_value().values().begin(), value.list_value().values().end()};
  }
  if (!value.has_string_value()) return {value};
  std::vector<Value> parts;
  std::string_view rest = value.string_value();
  for (size_t comma = 0; comma != rest.npos && parts.size() <= 3; rest.remove_prefix(comma + 1)) {
    comma = rest.find(',');
    parts.push_back(TextValue(rest.substr(0, comma)));
  }
  return parts;
}

absl::StatusOr<glm::dvec3> AsVector(const Value& value, const Field& field) {
  constexpr double kSmallestScale = 1e-6;
  const bool is_scale = HasTrait(field, v1::Param::SCALE);
  std::vector<Value> parts = VectorParts(value);
  if (is_scale && parts.size() == 1) parts.resize(3, Value(parts[0]));
  if (static_cast<int>(parts.size()) != PartsOf(field)) {
    if (PartsOf(field) == 2) return BadInput("it must be two numbers, as in [3, 2]");
    return BadInput("it must be {}three numbers, as in [1, 2.5, 0]", is_scale ? "one or " : "");
  }
  glm::dvec3 vector(0);
  for (int axis = 0; axis < PartsOf(field); ++axis) {
    ASSIGN_OR_RETURN(vector[axis], AsNumber(parts[axis], field));
    if (is_scale && std::abs(vector[axis]) < kSmallestScale) {
      return BadInput("no part of a scale can be 0, or within 0.000001 of it");
    }
  }
  if (HasTrait(field, v1::Param::DIRECTION) && vector == glm::dvec3(0)) {
    return BadInput("it must point somewhere, as [1, 0, 0] does");
  }
  return vector;
}

absl::Status StoreText(const Value& value, const Field& field, Message& parent) {
  ASSIGN_OR_RETURN(std::string text,
                   ParamOf(field).one_of().empty() ? AsText(value) : AsWord(value, field));
  if (HasTrait(field, v1::Param::FILE)) std::replace(text.begin(), text.end(), '\\', '/');
  if (field.is_repeated()) {
    parent.GetReflection()->AddString(&parent, &field, std::move(text));
  } else {
    parent.GetReflection()->SetString(&parent, &field, std::move(text));
  }
  return absl::OkStatus();
}

absl::Status StoreWord(const Value& value, const Field& field, Message& parent) {
  ASSIGN_OR_RETURN(const std::string word, AsWord(value, field));
  const auto& type = *field.enum_type();
  for (int i = 0; i < type.value_count(); ++i) {
    if (ToLower(type.value(i)->name()) == word) {
      parent.GetReflection()->SetEnum(&parent, &field, type.value(i));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Value> AsNamedValues(Value named) {
  constexpr int kMostNames = 256;
  constexpr double kLargest = 1e9;
  const auto make_number = [](Value& value) {
    const std::optional<double> number =
        value.has_number_value() ? value.number_value() : ParseNumber(value.string_value());
    if (number) value.set_number_value(*number);
    return number && std::abs(*number) <= kLargest;
  };
  if (!named.has_struct_value() || named.struct_value().fields_size() > kMostNames)
    return BadInput("it must hold up to {} values by name, as in {{swirl: 2}}", kMostNames);
  for (const std::string& name : SortedKeys(named.struct_value())) {
    Value& value = named.mutable_struct_value()->mutable_fields()->at(name);
    if (make_number(value)) continue;
    auto& parts = *value.mutable_list_value()->mutable_values();
    if (parts.size() < 2 || parts.size() > 4 || !std::ranges::all_of(parts, make_number))
      return BadInput("{} must be a number within 1e9, or a list of two to four", name);
  }
  return named;
}

}  // namespace

absl::Status StoreScalar(const Value& value, const Field& field, Message& parent) {
  const auto& reflection = *parent.GetReflection();
  if (field.cpp_type() == Field::CPPTYPE_STRING) return StoreText(value, field, parent);
  if (field.cpp_type() == Field::CPPTYPE_ENUM) return StoreWord(value, field, parent);
  if (HasTrait(field, v1::Param::NAMED_VALUES)) {
    ASSIGN_OR_RETURN(const Value named, AsNamedValues(value));
    reflection.MutableMessage(&parent, &field)->CopyFrom(named);
  } else if (IsFreeValue(field)) {
    reflection.MutableMessage(&parent, &field)->CopyFrom(value);
  } else if (IsVector(field)) {
    ASSIGN_OR_RETURN(const glm::dvec3 vector, AsVector(value, field));
    Message* const stored = field.is_repeated() ? reflection.AddMessage(&parent, &field)
                                                : reflection.MutableMessage(&parent, &field);
    SetVector(static_cast<v1::Vec3*>(stored), vector);
  } else if (field.cpp_type() == Field::CPPTYPE_BOOL) {
    ASSIGN_OR_RETURN(const bool flag, AsFlag(value));
    reflection.SetBool(&parent, &field, flag);
  } else {
    ASSIGN_OR_RETURN(const double number, AsNumber(value, field));
    if (field.cpp_type() == Field::CPPTYPE_UINT32) {
      reflection.SetUInt32(&parent, &field, static_cast<uint32_t>(number));
    } else {
      reflection.SetDouble(&parent, &field, number);
    }
  }
  return absl::OkStatus();
}

Value LoadScalar(const Message& parent, const Field& field, int index) {
  const auto& reflection = *parent.GetReflection();
  switch (field.cpp_type()) {
    case Field::CPPTYPE_STRING:
      return TextValue(field.is_repeated() ? reflection.GetRepeatedString(parent, &field, index)
                                           : reflection.GetString(parent, &field));
    case Field::CPPTYPE_ENUM:
      return TextValue(ToLower(reflection.GetEnum(parent, &field)->name()));
    case Field::CPPTYPE_BOOL:
      return BoolValue(reflection.GetBool(parent, &field));
    case Field::CPPTYPE_UINT32:
      return NumberValue(reflection.GetUInt32(parent, &field));
    case Field::CPPTYPE_DOUBLE:
      return NumberValue(reflection.GetDouble(parent, &field));
    default:
      const Message& message = field.is_repeated()
                                   ? reflection.GetRepeatedMessage(parent, &field, index)
                                   : reflection.GetMessage(parent, &field);
      if (!IsVector(field)) return static_cast<const Value&>(message);
      return VectorValue(ToVector(static_cast<const v1::Vec3&>(message)), PartsOf(field));
  }
}

std::string DescribeValue(const Value& value) {
  constexpr size_t kLongest = 60;
  std::string text = FormatValue(value);
  if (!IsUtf8(text)) return "not UTF-8";
  if (text.size() <= kLongest) return text;
  text.resize(kLongest);
  while (!IsUtf8(text)) text.pop_back();
  return text + "...";
}

}  // namespace squall
