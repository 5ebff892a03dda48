#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "common/assets/attributes.h"
#include "common/assets/image_header.h"
#include "common/assets/limits.h"
#include "common/assets/model.h"
#include "common/base/text.h"

namespace squall {
namespace {

template <typename Floats>
bool AllFinite(const Floats& values) {
  return std::all_of(values.begin(), values.end(), [](float v) { return std::isfinite(v); });
}

absl::Status CheckIndex(std::string_view what, size_t index, size_t count) {
  if (index < count) return absl::OkStatus();
  return BadInput("{} index {} is out of range; there are {}", what, index, count);
}

absl::Status CheckLimit(std::string_view what, size_t count, size_t limit) {
  if (count <= limit) return absl::OkStatus();
  return BadInput("there are {} {}; the limit is {}", count, what, limit);
}

// Checks each item of a list, and says in a failure which one it was.
template <typename Items, typename Check>
absl::Status CheckEach(std::string_view what, const Items& items, Check check) {
  for (int i = 0; i < items.size(); ++i) {
    const std::string& name = items[i].name();
    if (!IsUtf8(name)) return BadInput("the name of {} {} is not UTF-8", what, i);
    if (const absl::Status status = check(items[i]); !status.ok()) {
      return WithContext(
          name.empty() ? fmt::format("{} {}", what, i) : fmt::format("{} \"{}\"", what, name),
          status);
    }
  }
  return absl::OkStatus();
}

absl::Status CheckAttribute(const v1::VertexAttribute& attribute, size_t vertices) {
  const size_t components = attribute.components();
  if (attribute.name().empty()) return BadInput("it has no name");
  if (components < 1 || components > 4) {
    return BadInput("it has {} components; it must have 1 to 4", components);
  }
  const size_t stride = components * ComponentBytes(attribute.type());
  if (attribute.data().size() != vertices * stride) {
    return BadInput("it has {} values for {} vertices", attribute.data().size() / stride, vertices);
  }
  if (attribute.type() != v1::VertexAttribute::FLOAT32) return absl::OkStatus();
  const std::span values(reinterpret_cast<const float*>(attribute.data().data()),
                         vertices * components);
  const bool is_position = attribute.name() == "POSITION";
  for (size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i])) {
      return BadInput("vertex {} is {}", i / components,
                      std::isnan(values[i]) ? "NaN" : "infinite");
    }
    if (is_position && std::abs(values[i]) > kMaxModelCoordinate) {
      return BadInput("vertex {} lies at {}; the limit is {}", i / components, values[i],
                      kMaxModelCoordinate);
    }
  }
  return absl::OkStatus();
}

absl::Status CheckFloats(const v1::ModelPart& part, std::string_view name, uint32_t components) {
  const v1::VertexAttribute* attribute = FindAttribute(part, name);
  if (attribute == nullptr || attribute->type() != v1::VertexAttribute::FLOAT32 ||
      attribute->components() != components) {
    return BadInput("{} must be {} floats to a vertex", name, components);
  }
  return absl::OkStatus();
}

absl::Status CheckSkinning(const v1::ModelPart& part, const v1::ModelSkin& skin) {
  for (int set = 0;; ++set) {
    const v1::VertexAttribute* joints = FindAttribute(part, fmt::format("JOINTS_{}", set));
    const v1::VertexAttribute* weights = FindAttribute(part, fmt::format("WEIGHTS_{}", set));
    if (set > 0 && joints == nullptr) return absl::OkStatus();
    if (joints == nullptr || weights == nullptr || joints->components() != 4 ||
        weights->components() != 4 || joints->normalized() ||
        (joints->type() != v1::VertexAttribute::UINT8 &&
         joints->type() != v1::VertexAttribute::UINT16)) {
      return BadInput("a skin needs four whole JOINTS_{0} and four WEIGHTS_{0} to a vertex", set);
    }
    const AttributeView view(*joints);
    for (size_t i = 0; i < view.size(); ++i) {
      const glm::uvec4 four(view[i]);
      RETURN_IF_ERROR(
          CheckIndex("joint", std::max({four.x, four.y, four.z, four.w}), skin.joints_size()));
    }
  }
}

absl::Status CheckPart(const v1::ModelAsset& model, const v1::ModelPart& part, int corners) {
  RETURN_IF_ERROR(CheckLimit("attributes", part.attributes_size(), kMaxPartAttributes));
  RETURN_IF_ERROR(CheckFloats(part, "POSITION", 3));
  RETURN_IF_ERROR(CheckFloats(part, "NORMAL", 3));
  if (FindAttribute(part, "TANGENT") != nullptr) RETURN_IF_ERROR(CheckFloats(part, "TANGENT", 4));
  const size_t vertices = Positions(part).size();
  RETURN_IF_ERROR(CheckEach("attribute", part.attributes(), [&](const v1::VertexAttribute& one) {
    if (FindAttribute(part, one.name()) != &one) return BadInput("it appears twice");
    return CheckAttribute(one, vertices);
  }));
  if (part.indices().empty() || part.indices_size() % corners != 0) {
    return BadInput("it has {} indices; it needs a multiple of {}", part.indices_size(), corners);
  }
  RETURN_IF_ERROR(CheckIndex("vertex", std::ranges::max(Indices(part)), vertices));
  if (part.has_material()) {
    RETURN_IF_ERROR(CheckIndex("material", part.material(), model.materials_size()));
  }
  if (part.has_node()) RETURN_IF_ERROR(CheckIndex("node", part.node(), model.nodes_size()));
  if (!part.has_skin()) return absl::OkStatus();
  RETURN_IF_ERROR(CheckIndex("skin", part.skin(), model.skins_size()));
  return CheckSkinning(part, model.skins(part.skin()));
}

absl::Status CheckMaterial(const v1::ModelAsset& model, const v1::ModelMaterial& material) {
  bool finite =
      AllFinite(std::array{material.alpha_cutoff(), material.normal_scale(), material.metallic(),
                           material.roughness(), material.occlusion_strength()});
  for (const v1::ModelMaterial::Color* color : {&material.base_color(), &material.emissive()}) {
    finite &= AllFinite(std::array{color->r(), color->g(), color->b(), color->a()});
  }
  for (const v1::ModelTexture* texture : TexturesOf(material)) {
    RETURN_IF_ERROR(CheckIndex("UV set", texture->uv_set(), kMaxPartAttributes));
    RETURN_IF_ERROR(CheckIndex("image", texture->image(), model.images_size()));
    finite &= AllFinite(std::array{texture->scale_u(), texture->scale_v(), texture->offset_u(),
                                   texture->offset_v(), texture->rotation_radians()});
  }
  return finite ? absl::OkStatus() : BadInput("it holds a NaN or an infinity");
}

absl::Status CheckNode(const v1::ModelNode& node, size_t index) {
  if (node.has_parent() && node.parent() >= index) {
    return BadInput("its parent {} does not come before it, so the nodes may form a cycle",
                    node.parent());
  }
  const auto whole = [](const auto& values, int size) {
    return (values.empty() || values.size() == size) && AllFinite(values);
  };
  if (!whole(node.translation(), 3) || !whole(node.rotation(), 4) || !whole(node.scale(), 3)) {
    return BadInput("its transform is incomplete, or holds a NaN or an infinity");
  }
  return absl::OkStatus();
}

absl::Status CheckSkin(const v1::ModelAsset& model, const v1::ModelSkin& skin) {
  if (skin.joints().empty()) return BadInput("it has no joints");
  RETURN_IF_ERROR(CheckIndex("node", std::ranges::max(skin.joints()), model.nodes_size()));
  if (static_cast<size_t>(skin.inverse_binds_size()) != size_t{16} * skin.joints_size() ||
      !AllFinite(skin.inverse_binds())) {
    return BadInput("it needs a finite inverse bind matrix for each of its {} joints",
                    skin.joints_size());
  }
  return absl::OkStatus();
}

absl::Status CheckClip(const v1::ModelAsset& model, const v1::ModelClip& clip) {
  using Channel = v1::ModelClip::Channel;
  for (const Channel& channel : clip.channels()) {
    RETURN_IF_ERROR(CheckIndex("node", channel.node(), model.nodes_size()));
    const auto& times = channel.times();
    if (times.empty() || !AllFinite(times) || times[0] < 0 ||
        std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) != times.end()) {
      return BadInput("the key times of node {} must rise, from 0 or later", channel.node());
    }
    const size_t per_key = size_t{channel.property() == Channel::ROTATION ? 4U : 3U} *
                           (channel.interpolation() == Channel::CUBIC ? 3 : 1);
    if (static_cast<size_t>(channel.values_size()) != per_key * times.size() ||
        !AllFinite(channel.values())) {
      return BadInput("node {} needs {} finite numbers for each of its {} keys", channel.node(),
                      per_key, times.size());
    }
  }
  return absl::OkStatus();
}

absl::Status CheckTotals(const v1::ModelAsset& model) {
  if (TriangleCount(model) == 0) return BadInput("the model has no triangles");
  size_t vertices = 0;
  for (const v1::ModelPart& part : model.parts()) vertices += Positions(part).size();
  RETURN_IF_ERROR(CheckLimit("triangles", TriangleCount(model), kMaxModelTriangles));
  RETURN_IF_ERROR(CheckLimit("vertices", vertices, kMaxModelVertices));
  RETURN_IF_ERROR(CheckLimit("parts", model.parts_size(), kMaxModelParts));
  RETURN_IF_ERROR(CheckLimit("nodes", model.nodes_size(), kMaxModelNodes));
  if (const size_t bytes = model.ByteSizeLong(); bytes >= kMaxAssetBytes) {
    return BadInput("the model takes {}; the limit is {}", FormatBytes(bytes),
                    FormatBytes(kMaxAssetBytes));
  }
  if (!(model.metres_per_unit() >= 1e-9 && model.metres_per_unit() <= 1e9)) {
    return BadInput("a unit of {} m is out of range", model.metres_per_unit());
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ValidateModel(const v1::ModelAsset& model) {
  RETURN_IF_ERROR(CheckTotals(model));
  if (const v1::HeightMap& map = model.height_map();
      model.has_height_map() && (std::min(map.columns(), map.rows()) < 2 ||
                                 std::max(map.columns(), map.rows()) > kMaxHeightMapSide ||
                                 map.samples().size() != size_t{2} * map.columns() * map.rows())) {
    return BadInput("a height map needs from 2 to {} samples a side, and a height for each",
                    kMaxHeightMapSide);
  }
  RETURN_IF_ERROR(CheckEach("node", model.nodes(), [index = size_t{0}](const auto& node) mutable {
    return CheckNode(node, index++);
  }));
  RETURN_IF_ERROR(
      CheckEach("skin", model.skins(), [&](const auto& skin) { return CheckSkin(model, skin); }));
  for (int corners = 1; const auto* parts : {&model.points(), &model.lines(), &model.parts()}) {
    RETURN_IF_ERROR(CheckEach("part", *parts,
                              [&](const auto& part) { return CheckPart(model, part, corners); }));
    ++corners;
  }
  RETURN_IF_ERROR(
      CheckEach("clip", model.clips(), [&](const auto& clip) { return CheckClip(model, clip); }));
  RETURN_IF_ERROR(CheckEach("material", model.materials(),
                            [&](const auto& material) { return CheckMaterial(model, material); }));
  return CheckEach("image", model.images(), [](const auto& image) {
    const absl::Status status = ReadImageHeader(image.data()).status();
    return status.ok() ? status : BadInput("{}", MessageOf(status));
  });
}

}  // namespace squall
