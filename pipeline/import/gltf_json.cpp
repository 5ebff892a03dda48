#include "pipeline/import/gltf_json.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "pipeline/import/model_builder.h"

namespace squall {
namespace {

// Parsed JSON is many times the size of its text, and printing it recurses.
absl::Status CheckJsonSize(std::string_view text) {
  constexpr int kDeepest = 64;
  constexpr size_t kMostValues = 10'000'000;
  int depth = 0;
  size_t values = 0;
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '"') quoted = !quoted;
    if (letter == '\\') ++i;
    if (quoted) continue;
    if (letter == '[' || letter == '{') ++depth;
    if (letter == ']' || letter == '}') --depth;
    if (letter == ',' || letter == '[' || letter == '{') ++values;
    if (depth > kDeepest) return BadInput("its JSON nests more than {} deep", kDeepest);
    if (values > kMostValues) return BadInput("its JSON has more than {} values", kMostValues);
  }
  return depth > 0 ? BadInput("the file is truncated: its JSON stops early") : absl::OkStatus();
}

}  // namespace

GltfJson::GltfJson(std::string_view text) : status_(CheckJsonSize(text)) {
  if (!status_.ok()) return;
  try {
    json_ = std::make_unique<nlohmann::json>(nlohmann::json::parse(text));
  } catch (const nlohmann::json::exception& error) {
    // The message starts with an error number in brackets, and may end with megabytes of the file.
    const std::string_view message = error.what();
    status_ =
        BadInput("this is not glTF: {}", NameAsUtf8(message.substr(message.find(' ') + 1, 160)));
  }
}

GltfJson::~GltfJson() = default;

GltfValue GltfJson::root() { return {this, json_.get(), ""}; }

absl::Status GltfValue::Fail(std::string_view problem) const {
  document_->status_.Update(BadInput("{} {}", path_.empty() ? "the file" : path_, problem));
  return document_->status_;
}

bool GltfValue::Expect(bool holds, std::string_view type) const {
  if (!holds) Fail(fmt::format("must be {}", type)).IgnoreError();
  return holds;
}

GltfValue GltfValue::operator[](std::string_view key) const {
  GltfValue child(document_, nullptr, fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", key));
  if (json_ != nullptr && Expect(json_->is_object(), "an object")) {
    const auto found = json_->find(key);
    if (found != json_->end() && !found->is_null()) child.json_ = &*found;
  }
  return child;
}

std::vector<std::string> GltfValue::Keys() const {
  std::vector<std::string> keys;
  if (json_ != nullptr && Expect(json_->is_object(), "an object")) {
    for (const auto& item : json_->items()) keys.push_back(item.key());
  }
  return keys;
}

size_t GltfValue::size() const {
  return json_ != nullptr && Expect(json_->is_array(), "a list") ? json_->size() : 0;
}

GltfValue GltfValue::At(size_t index) const {
  return {document_, index < size() ? &(*json_)[index] : nullptr,
          fmt::format("{}[{}]", path_, index)};
}

std::vector<GltfValue> GltfValue::Items() const {
  std::vector<GltfValue> items;
  items.reserve(size());
  for (size_t i = 0; i < size(); ++i) items.push_back(At(i));
  return items;
}

GltfValue GltfValue::In(std::string_view list) const {
  const GltfValue items = document_->root()[list];
  if (!Expect(json_ != nullptr, "given")) return *this;
  if (Whole() >= items.size()) {
    Fail(fmt::format("is {}, an index out of range; there are {} {}", Whole(), items.size(), list))
        .IgnoreError();
  }
  return items.At(Whole());
}

uint64_t GltfValue::Whole(uint64_t fallback) const {
  if (json_ == nullptr) return fallback;
  const double value = json_->is_number() ? json_->get<double>() : -1;
  return Expect(value >= 0 && value <= UINT32_MAX && value == std::floor(value),
                "a whole number from 0 to 4294967295")
             ? static_cast<uint64_t>(value)
             : fallback;
}

double GltfValue::Number(double fallback) const {
  constexpr double kLargest = 3e38;  // It has to fit in a float.
  return json_ != nullptr && Expect(json_->is_number() && std::abs(json_->get<double>()) < kLargest,
                                    "a number below 3e38")
             ? json_->get<double>()
             : fallback;
}

bool GltfValue::Flag() const {
  return json_ != nullptr && Expect(json_->is_boolean(), "true or false") && json_->get<bool>();
}

std::string_view GltfValue::Text() const {
  if (json_ == nullptr || !Expect(json_->is_string(), "text")) return {};
  return json_->get_ref<const std::string&>();
}

std::vector<double> GltfValue::Numbers(std::vector<double> fallback) const {
  if (json_ != nullptr &&
      Expect(size() == fallback.size(), fmt::format("{} numbers", fallback.size()))) {
    for (size_t i = 0; i < fallback.size(); ++i) fallback[i] = At(i).Number(fallback[i]);
  }
  return fallback;
}

std::string GltfValue::Dump() const { return json_ == nullptr ? "" : json_->dump(); }

}  // namespace squall
