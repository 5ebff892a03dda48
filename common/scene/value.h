// Values as scene files and edits write them: numbers, text, lists and objects.
#pragma once

#include <google/protobuf/struct.pb.h>

#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace squall {

using Value = google::protobuf::Value;

Value NumberValue(double number);
Value BoolValue(bool flag);
Value TextValue(std::string_view text);
Value VectorValue(const glm::dvec3& vector, int parts = 3);
Value EmptyObject();

inline bool IsNull(const Value& value) {
  return value.has_null_value() || value.kind_case() == Value::KIND_NOT_SET;
}

// A finite number in any usual spelling: "+1.", "3e1", ".5". The locale plays no part.
std::optional<double> ParseNumber(std::string_view text);

// The shortest text that reads back as the same number.
std::string FormatNumber(double number);

// Text as a YAML scalar, in quotes only where it needs them.
std::string FormatText(std::string_view text);

// Text in double quotes, with JSON's escapes.
std::string Quote(std::string_view text);

// One line of YAML, with an object's keys in order.
std::string FormatValue(const Value& value);

std::vector<std::string> SortedKeys(const google::protobuf::Struct& object);

}  // namespace squall
