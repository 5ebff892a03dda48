#include "pipeline/bake/channels.h"

#include <algorithm>
#include <set>

#include "common/assets/attributes.h"
#include "common/base/text.h"

namespace squall::bake {
namespace {

std::vector<std::string> AttributeNames(const v1::ModelAsset& model) {
  std::set<std::string> names;
  for (const v1::ModelPart& part : model.parts()) {
    for (const v1::VertexAttribute& attribute : part.attributes()) names.insert(attribute.name());
  }
  return {names.begin(), names.end()};
}

float SpreadWithin(const Piece& piece, const std::vector<std::optional<float>>& values) {
  float least = kFar, most = -kFar;
  for (const uint32_t point : piece.points) {
    least = std::min(least, values[point].value_or(0));
    most = std::max(most, values[point].value_or(0));
  }
  return most - least;
}

}  // namespace

absl::StatusOr<std::optional<Channel>> FindChannel(const v1::ModelAsset& model,
                                                   std::string_view setting, std::string_view text,
                                                   std::string_view usual) {
  constexpr std::string_view kComponents = "rgbaxyzw";
  std::string wanted = ToLower(text.empty() ? usual : Trim(text));
  int component = 0;
  if (wanted.size() > 2 && wanted[wanted.size() - 2] == '.' &&
      kComponents.find(wanted.back()) != std::string_view::npos) {
    component = static_cast<int>(kComponents.find(wanted.back()) % 4);
    wanted.resize(wanted.size() - 2);
  }
  const std::vector<std::string> names = AttributeNames(model);
  for (const std::string& name : names) {
    if (ToLower(name) == wanted) return Channel{name, component};
  }
  if (text.empty()) return std::nullopt;
  return BadInput("bake.{} is {}, but the model has no such attribute; it can be {}", setting, text,
                  ListChoices(names));
}

std::vector<std::optional<float>> ReadChannel(const v1::ModelAsset& model, const Mesh& mesh,
                                              const Channel& channel) {
  std::vector<std::optional<float>> values(mesh.points.size());
  for (int part = 0; part < model.parts_size(); ++part) {
    const AttributeView painted(model.parts(part), channel.attribute);
    for (size_t vertex = 0; vertex < painted.size(); ++vertex) {
      const uint32_t point = mesh.point_of_vertex[part][vertex];
      if (point == kNone) continue;
      values[point] = std::max(values[point].value_or(-kFar), painted[vertex][channel.component]);
    }
  }
  return values;
}

bool Varies(const v1::ModelAsset& model, const std::string& attribute) {
  std::optional<glm::vec4> first;
  for (const v1::ModelPart& part : model.parts()) {
    const AttributeView values(part, attribute);
    for (size_t i = 0; i < values.size(); ++i) {
      if (first.value_or(values[i]) != values[i]) return true;
      first = values[i];
    }
  }
  return false;
}

std::optional<std::string> WarnOfBlankColors(const v1::ModelAsset& model, std::string_view setting,
                                             const std::string& attribute) {
  if (Varies(model, attribute)) return std::nullopt;
  for (const std::string& other : AttributeNames(model)) {
    if (!other.starts_with("COLOR_") || !Varies(model, other)) continue;
    return fmt::format(
        "{} is the same at every vertex, but {} is painted; to use that, set bake.{} or a cloth's "
        "paint",
        attribute, other, setting);
  }
  return std::nullopt;
}

bool LooksPaintedForWind(const v1::ModelAsset& model, const Mesh& mesh,
                         const std::string& attribute) {
  constexpr float kLevel = 0.01F, kGraded = 0.4F;
  const auto red = ReadChannel(model, mesh, {attribute, 0});
  const auto green = ReadChannel(model, mesh, {attribute, 1});
  const auto blue = ReadChannel(model, mesh, {attribute, 2});
  size_t leaves = 0;
  std::set<float> phases;
  for (const Piece& piece : mesh.pieces) {
    if (SpreadWithin(piece, green) > kLevel) continue;
    if (std::max(SpreadWithin(piece, red), SpreadWithin(piece, blue)) < kGraded) continue;
    ++leaves;
    phases.insert(green[piece.points.front()].value_or(0));
  }
  return 2 * leaves >= mesh.pieces.size() && phases.size() > 1;
}

}  // namespace squall::bake
