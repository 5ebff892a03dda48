#include "client/viewer/settings.h"

#include <google/protobuf/util/json_util.h>

#include <utility>

#include "common/base/files.h"
#include "common/base/os.h"
#include "common/base/text.h"

namespace squall::ui {
namespace {

constexpr size_t kMaxSettingsBytes = size_t{4} << 20;
constexpr int kMostRecent = 8;

}  // namespace

Settings::Settings(std::filesystem::path file) : file_(std::move(file)) {
  const absl::StatusOr<std::string> text = ReadFile(file_, kMaxSettingsBytes);
  if (text.ok() && !google::protobuf::util::JsonStringToMessage(*text, &values_).ok()) {
    values_.Clear();
  }
}

const Value& Settings::Get(const std::string& key) const {
  const auto found = values_.fields().find(key);
  return found == values_.fields().end() ? Value::default_instance() : found->second;
}

void Settings::Set(const std::string& key, Value value) {
  (*values_.mutable_fields())[key] = std::move(value);
}

double Settings::Number(const std::string& key, double fallback, double min, double max) const {
  const Value& value = Get(key);
  const double number = value.number_value();
  return value.has_number_value() && number >= min && number <= max ? number : fallback;
}

std::vector<std::string> Settings::Recent() const {
  std::vector<std::string> sources;
  for (const Value& source : Get("recent").list_value().values()) {
    if (!source.string_value().empty()) sources.push_back(source.string_value());
  }
  return sources;
}

void Settings::AddRecent(const std::string& source) {
  if (!IsUtf8(source)) return;  // JSON could not hold it.
  Value recent;
  auto& list = *recent.mutable_list_value();
  *list.add_values() = TextValue(source);
  for (const std::string& older : Recent()) {
    if (older != source && list.values_size() < kMostRecent) *list.add_values() = TextValue(older);
  }
  Set("recent", std::move(recent));
}

absl::Status Settings::Save() const {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  std::string text;
  if (!google::protobuf::util::MessageToJsonString(values_, &text, options).ok()) {
    return BadInput("the settings cannot be written as JSON");
  }
  std::error_code ignored;
  std::filesystem::create_directories(file_.parent_path(), ignored);
  return WriteFileAtomically(file_, text);
}

}  // namespace squall::ui
