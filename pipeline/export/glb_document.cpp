#include "pipeline/export/glb_document.h"

#include <algorithm>
#include <vector>

#include "common/assets/attributes.h"
#include "common/assets/gltf_names.h"

namespace squall {
namespace {

size_t RoundUpToWords(size_t bytes) { return (bytes + 3) / 4 * 4; }

void AppendWord(std::string& file, size_t value) {
  const auto word = static_cast<uint32_t>(value);
  file.append(reinterpret_cast<const char*>(&word), sizeof word);
}

}  // namespace

size_t GlbDocument::Add(std::string_view list, nlohmann::json item) {
  nlohmann::json& items = json_[list];
  items.push_back(std::move(item));
  return items.size() - 1;
}

size_t GlbDocument::AddView(std::string_view bytes, Target target) {
  nlohmann::json view = {
      {"buffer", 0}, {"byteOffset", buffer_.size()}, {"byteLength", bytes.size()}};
  if (target != Target::kNone) view["target"] = target;
  buffer_.append(bytes);
  buffer_.resize(RoundUpToWords(buffer_.size()));
  return Add("bufferViews", std::move(view));
}

size_t GlbDocument::AddAccessor(const v1::VertexAttribute& values, Target target) {
  const size_t element = values.components() * ComponentBytes(values.type());
  const size_t count = values.data().size() / element;
  size_t view = 0;
  if (target == Target::kVertices && element % 4 != 0) {
    // Each vertex must start on a word.
    std::string padded;
    for (size_t i = 0; i < count; ++i) {
      padded.append(values.data(), i * element, element).resize(RoundUpToWords(element) * (i + 1));
    }
    view = AddView(padded, target);
    json_["bufferViews"][view]["byteStride"] = RoundUpToWords(element);
  } else {
    view = AddView(values.data(), target);
  }
  nlohmann::json accessor = {
      {"bufferView", view},
      {"count", count},
      {"componentType", kGltfComponentTypes[values.type()]},
      {"type", values.components() == 16 ? "MAT4" : kGltfVectorTypes[values.components() - 1]}};
  if (values.normalized() && values.type() != v1::VertexAttribute::FLOAT32) {
    accessor["normalized"] = true;
  }
  return Add("accessors", std::move(accessor));
}

size_t GlbDocument::AddFloats(std::span<const float> values, uint32_t components) {
  v1::VertexAttribute floats;
  floats.set_components(components);
  floats.set_data(values.data(), values.size_bytes());
  return AddAccessor(floats, Target::kNone);
}

void GlbDocument::SetRange(size_t accessor, std::span<const float> values, size_t components) {
  std::vector<float> least(values.begin(), values.begin() + components);
  std::vector<float> greatest = least;
  for (size_t i = 0; i < values.size(); ++i) {
    least[i % components] = std::min(least[i % components], values[i]);
    greatest[i % components] = std::max(greatest[i % components], values[i]);
  }
  json_["accessors"][accessor]["min"] = least;
  json_["accessors"][accessor]["max"] = greatest;
}

void GlbDocument::UseExtension(std::string_view name) {
  nlohmann::json& used = json_["extensionsUsed"];
  if (std::find(used.begin(), used.end(), nlohmann::json(name)) == used.end()) used.push_back(name);
}

nlohmann::json GlbDocument::Named(std::string_view name, std::string_view extras) {
  nlohmann::json object = nlohmann::json::object();
  if (!name.empty()) object["name"] = name;
  if (extras.empty()) return object;
  // Printing recurses, so what is nested too deep is dropped as it is read.
  constexpr int kDeepest = 64;
  bool too_deep = false;
  object["extras"] = nlohmann::json::parse(
      extras, [&](int depth, auto, auto&) { return !(too_deep |= depth > kDeepest); },
      /*allow_exceptions=*/false);
  if (too_deep || object["extras"].is_discarded()) {
    status_.Update(BadInput("the extras of \"{}\" are not JSON, or nest more than {} deep",
                            name.empty() ? "the model" : name, kDeepest));
  }
  return object;
}

absl::StatusOr<std::string> GlbDocument::Finish() && {
  RETURN_IF_ERROR(status_);
  Add("buffers", {{"byteLength", buffer_.size()}});
  std::string text = json_.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  text.resize(RoundUpToWords(text.size()), ' ');
  constexpr size_t kHeaderBytes = 28;
  std::string file = "glTF";
  AppendWord(file, 2);
  AppendWord(file, kHeaderBytes + text.size() + buffer_.size());
  AppendWord(file, text.size());
  file.append("JSON").append(text);
  AppendWord(file, buffer_.size());
  file.append("BIN\0", 4).append(buffer_);
  return file;
}

}  // namespace squall
