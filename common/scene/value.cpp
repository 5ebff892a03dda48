#include "common/scene/value.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "common/base/text.h"

namespace squall {
namespace {

bool ReadsBackUnquoted(std::string_view text) {
  constexpr std::array<std::string_view, 7> kReserved = {"null", "true", "false", "yes",
                                                         "no",   "on",   "off"};
  const auto is_plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
           c == '.' || c == '/' || c == '-';
  };
  return !text.empty() && text[0] != '-' && !text.starts_with("...") &&
         std::all_of(text.begin(), text.end(), is_plain) && !ParseNumber(text) &&
         std::find(kReserved.begin(), kReserved.end(), ToLower(text)) == kReserved.end();
}

}  // namespace

Value NumberValue(double number) {
  Value value;
  value.set_number_value(number);
  return value;
}

Value BoolValue(bool flag) {
  Value value;
  value.set_bool_value(flag);
  return value;
}

Value TextValue(std::string_view text) {
  Value value;
  value.set_string_value(std::string(text));
  return value;
}

Value VectorValue(const glm::dvec3& vector, int parts) {
  Value value;
  for (int axis = 0; axis < parts; ++axis) {
    value.mutable_list_value()->add_values()->set_number_value(vector[axis]);
  }
  return value;
}

Value EmptyObject() {
  Value value;
  value.mutable_struct_value();
  return value;
}

std::optional<double> ParseNumber(std::string_view text) {
  text = Trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || stop != end || !std::isfinite(number)) return std::nullopt;
  return number;
}

std::string FormatNumber(double number) { return fmt::format("{}", number); }

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') {
      quoted += {'\\', c};
    } else if (static_cast<unsigned char>(c) < 0x20 || c == 0x7f) {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      quoted += c;
    }
  }
  return quoted + '"';
}

std::string FormatText(std::string_view text) {
  return ReadsBackUnquoted(text) ? std::string(text) : Quote(text);
}

std::string FormatValue(const Value& value) {
  std::vector<std::string> parts;
  switch (value.kind_case()) {
    case Value::kNumberValue:
      return FormatNumber(value.number_value());
    case Value::kBoolValue:
      return value.bool_value() ? "true" : "false";
    case Value::kStringValue:
      return FormatText(value.string_value());
    case Value::kListValue:
      for (const Value& item : value.list_value().values()) parts.push_back(FormatValue(item));
      return fmt::format("[{}]", fmt::join(parts, ", "));
    case Value::kStructValue:
      for (const std::string& key : SortedKeys(value.struct_value())) {
        parts.push_back(FormatText(key) + ": " +
                        FormatValue(value.struct_value().fields().at(key)));
      }
      return fmt::format("{{{}}}", fmt::join(parts, ", "));
    default:
      return "null";
  }
}

std::vector<std::string> SortedKeys(const google::protobuf::Struct& object) {
  std::vector<std::string> keys;
  keys.reserve(object.fields().size());
  for (const auto& entry : object.fields()) keys.push_back(entry.first);
  std::sort(keys.begin(), keys.end());
  return keys;
}

}  // namespace squall
