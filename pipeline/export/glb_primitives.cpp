#include <algorithm>
#include <charconv>
#include <glm/geometric.hpp>
#include <optional>

#include "common/assets/attributes.h"
#include "common/assets/limits.h"
#include "common/assets/model.h"
#include "pipeline/export/glb_document.h"

namespace squall {
namespace {

using Attribute = v1::VertexAttribute;

// Attributes that glTF numbers from 0 without gaps.
struct NumberedFamily {
  std::string_view prefix;
  uint32_t fewest_components;
  uint32_t most_components;
};

constexpr std::array<NumberedFamily, 4> kFamilies = {
    {{"TEXCOORD_", 2, 2}, {"COLOR_", 3, 4}, {"JOINTS_", 4, 4}, {"WEIGHTS_", 4, 4}}};

std::optional<uint32_t> NumberIn(const NumberedFamily& family, const Attribute& attribute) {
  const std::string& name = attribute.name();
  uint32_t number = 0;
  if (!name.starts_with(family.prefix)) return std::nullopt;
  std::from_chars(name.data() + family.prefix.size(), name.data() + name.size(), number);
  if (name != fmt::format("{}{}", family.prefix, number) || number >= kMaxPartAttributes ||
      attribute.components() < family.fewest_components ||
      attribute.components() > family.most_components) {
    return std::nullopt;
  }
  return number;
}

void ConvertToFloats(Attribute& attribute) {
  const AttributeView view(attribute);
  std::string floats;
  for (size_t i = 0; i < view.size(); ++i) {
    const glm::vec4 value = view[i];
    floats.append(reinterpret_cast<const char*>(&value), attribute.components() * sizeof(float));
  }
  attribute.set_type(Attribute::FLOAT32);
  attribute.clear_normalized();
  attribute.set_data(std::move(floats));
}

void ConformAttribute(Attribute& attribute) {
  const std::string& name = attribute.name();
  if (name == "POSITION" || name == "NORMAL" || name == "TANGENT") return;
  const bool numbered = std::ranges::any_of(kFamilies, [&](const NumberedFamily& family) {
    return NumberIn(family, attribute).has_value();
  });
  if (!numbered) {
    if (!name.starts_with('_')) attribute.set_name("_" + name);
    if (attribute.type() == Attribute::UINT32) ConvertToFloats(attribute);
    return;
  }
  const bool small = attribute.type() == Attribute::UINT8 || attribute.type() == Attribute::UINT16;
  if (!name.starts_with("JOINTS_") && !(small && attribute.normalized()))
    ConvertToFloats(attribute);
}

// Sets that are skipped, or that the material reads and the part lacks, are given plain values.
void FillGaps(v1::ModelPart& part, const NumberedFamily& family, uint32_t needed, float fill) {
  for (const Attribute& attribute : part.attributes()) {
    if (const auto number = NumberIn(family, attribute)) needed = std::max(needed, *number + 1);
  }
  for (uint32_t number = 0; number < needed; ++number) {
    const std::string name = fmt::format("{}{}", family.prefix, number);
    if (FindAttribute(part, name) != nullptr) continue;
    SetAttribute(part, name, std::vector(Positions(part).size() * family.most_components, fill));
    part.mutable_attributes()->rbegin()->set_components(family.most_components);
  }
}

uint32_t UvSetsRead(const v1::ModelMaterial& material) {
  uint32_t sets = 0;
  for (const v1::ModelTexture* texture : TexturesOf(material)) {
    sets = std::max(sets, texture->uv_set() + 1);
  }
  return sets;
}

// glTF wants weights that sum to 1 more nearly than compression leaves them.
void BalanceWeights(v1::ModelPart& part) {
  constexpr float kTolerance = 2e-7F;
  if (FindAttribute(part, "WEIGHTS_1") != nullptr) return;
  std::vector<glm::vec4> weights = AttributeView(part, "WEIGHTS_0").As<glm::vec4>();
  bool changed = false;
  for (glm::vec4& four : weights) {
    const float total = four.x + four.y + four.z + four.w;
    if (std::abs(total - 1) <= kTolerance) continue;
    four = total > 0 ? four / total : glm::vec4(1, 0, 0, 0);
    changed = true;
  }
  if (changed) SetAttribute(part, "WEIGHTS_0", weights);
}

size_t AddIndices(const v1::ModelPart& part, GlbDocument& document) {
  Attribute indices;
  indices.set_components(1);
  // 65,535 itself would mean "restart".
  indices.set_type(Positions(part).size() <= UINT16_MAX ? Attribute::UINT16 : Attribute::UINT32);
  for (const uint32_t& index : part.indices()) {
    indices.mutable_data()->append(reinterpret_cast<const char*>(&index),
                                   ComponentBytes(indices.type()));
  }
  return document.AddAccessor(indices, GlbDocument::Target::kIndices);
}

}  // namespace

nlohmann::json AddGlbPrimitive(const v1::ModelAsset& model, v1::ModelPart part, int corners,
                               GlbDocument& document) {
  for (Attribute& attribute : *part.mutable_attributes()) ConformAttribute(attribute);
  FillGaps(part, kFamilies[0], UvSetsRead(MaterialOf(model, part)), 0);
  FillGaps(part, kFamilies[1], 0, 1);
  BalanceWeights(part);

  nlohmann::json primitive = document.Named("", part.extras());
  if (corners < 3) primitive["mode"] = corners - 1;
  if (part.has_material()) primitive["material"] = part.material();
  primitive["indices"] = AddIndices(part, document);
  for (const Attribute& attribute : part.attributes()) {
    primitive["attributes"][attribute.name()] =
        document.AddAccessor(attribute, GlbDocument::Target::kVertices);
  }
  const std::span<const glm::vec3> positions = Positions(part);
  document.SetRange(primitive["attributes"]["POSITION"], {&positions[0].x, 3 * positions.size()},
                    3);
  return primitive;
}

}  // namespace squall
