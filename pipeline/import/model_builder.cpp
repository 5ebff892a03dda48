#include "pipeline/import/model_builder.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "common/assets/attributes.h"
#include "common/assets/clip.h"
#include "common/assets/limits.h"
#include "common/assets/model.h"
#include "common/base/text.h"
#include "pipeline/import/part_geometry.h"

namespace squall {
namespace {

constexpr size_t kMostWarnings = 100;

void SetTransform(v1::ModelNode& node, const glm::dmat4& local) {
  glm::dmat3 axes(local);
  glm::dvec3 scale(glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2]));
  if (glm::determinant(axes) < 0) scale.x = -scale.x;
  for (int i = 0; i < 3; ++i) {
    axes[i] = scale[i] == 0 ? glm::dmat3(1)[i] : axes[i] / scale[i];
    node.add_translation(static_cast<float>(local[3][i]));
    node.add_scale(static_cast<float>(scale[i]));
  }
  const glm::dquat rotation = glm::normalize(glm::quat_cast(axes));
  for (const double component : {rotation.x, rotation.y, rotation.z, rotation.w}) {
    node.add_rotation(static_cast<float>(component));
  }
}

// Exporters repeat times, and start before 0. Of keys at one time, the last is kept.
void KeepRisingKeys(v1::ModelClip::Channel& channel) {
  if (channel.times().empty() || channel.values_size() % channel.times_size() != 0) return;
  const int per_key = channel.values_size() / channel.times_size();
  auto& times = *channel.mutable_times();
  auto& values = *channel.mutable_values();
  int kept = 0;
  for (int key = 0; key < times.size(); ++key) {
    const float time = std::max(times[key], 0.0F);
    if (kept > 0 && time == times[kept - 1]) --kept;
    times[kept] = time;
    for (int i = 0; i < per_key; ++i) values[kept * per_key + i] = values[key * per_key + i];
    ++kept;
  }
  times.Truncate(kept);
  values.Truncate(kept * per_key);
}

bool HasNan(const AttributeView& values) {
  for (size_t i = 0; i < values.size(); ++i) {
    if (glm::any(glm::isnan(values[i]))) return true;
  }
  return false;
}

size_t TrianglesIn(const SourcePart& source) {
  return source.topology == Topology::kTriangles ? source.part.indices_size() / 3 : 0;
}

}  // namespace

void ModelBuilder::Warn(std::string warning) {
  std::vector<std::string>& warnings = result_.warnings;
  if (warnings.size() < kMostWarnings && std::ranges::find(warnings, warning) == warnings.end()) {
    warnings.push_back(std::move(warning));
  }
}

uint32_t ModelBuilder::AddNode(v1::ModelNode node, const glm::dmat4& local) {
  const bool has_transform =
      !node.translation().empty() || !node.rotation().empty() || !node.scale().empty();
  if (!has_transform && local != glm::dmat4(1)) SetTransform(node, local);
  node_to_model_.push_back(
      node.has_parent() ? ProductOrIdentity(node_to_model_[node.parent()], local) : local);
  *model().add_nodes() = std::move(node);
  return node_to_model_.size() - 1;
}

uint32_t ModelBuilder::AddSkin(v1::ModelSkin skin, std::span<const glm::dmat4> inverse_binds,
                               const glm::dmat4& to_model) {
  const glm::dmat4 from_model(InverseOrIdentity(glm::mat4(to_model)));
  for (const glm::dmat4& inverse_bind : inverse_binds) {
    const glm::mat4 rebound(inverse_bind * from_model);
    skin.mutable_inverse_binds()->Add(glm::value_ptr(rebound), glm::value_ptr(rebound) + 16);
  }
  *model().add_skins() = std::move(skin);
  return model().skins_size() - 1;
}

void ModelBuilder::AddClip(v1::ModelClip clip) {
  auto& channels = *clip.mutable_channels();
  for (v1::ModelClip::Channel& channel : channels) KeepRisingKeys(channel);
  channels.erase(std::remove_if(channels.begin(), channels.end(),
                                [](const auto& channel) { return channel.times().empty(); }),
                 channels.end());
  if (channels.empty()) return;
  if (clip.name().empty()) clip.set_name(fmt::format("clip_{}", model().clips_size()));
  *model().add_clips() = std::move(clip);
}

absl::Status ModelBuilder::CheckRoomFor(const SourcePart& source, size_t copies) const {
  if (triangles_ + copies * TrianglesIn(source) > kMaxModelTriangles) {
    return BadInput("the model has more than {} triangles", kMaxModelTriangles);
  }
  if (parts_ + copies > kMaxModelParts) {
    return BadInput("the model has more than {} parts", kMaxModelParts);
  }
  if (geometry_bytes_ + copies * source.part.ByteSizeLong() > kMaxAssetBytes) {
    return BadInput("the model's geometry takes more than {}", FormatBytes(kMaxAssetBytes));
  }
  return absl::OkStatus();
}

absl::Status ModelBuilder::Place(SourcePart source, const glm::dmat4& to_model) {
  v1::ModelPart& part = source.part;
  RETURN_IF_ERROR(CheckRoomFor(source, 1));
  RETURN_IF_ERROR(CheckPositions(part.name(), Positions(part)));
  const bool has_triangles = source.topology == Topology::kTriangles;
  if (has_triangles && FindAttribute(part, "NORMAL") == nullptr) AddFlatNormals(part);
  if (HasNan(AttributeView(part, "NORMAL")) || HasNan(AttributeView(part, "TANGENT"))) {
    Warn(fmt::format("mesh \"{}\" has normals or tangents that are NaN; they were replaced",
                     part.name()));
  }
  TransformPart(part, to_model, has_triangles);
  std::sort(part.mutable_attributes()->pointer_begin(), part.mutable_attributes()->pointer_end(),
            [](const auto* a, const auto* b) { return a->name() < b->name(); });
  triangles_ += TrianglesIn(source);
  geometry_bytes_ += part.ByteSizeLong();
  ++parts_;
  if (has_triangles) {
    *model().add_parts() = std::move(part);
  } else {
    Warn("points and lines are kept, but not drawn");
    *(source.topology == Topology::kLines ? model().add_lines() : model().add_points()) =
        std::move(part);
  }
  return absl::OkStatus();
}

absl::StatusOr<ImportedModel> ModelBuilder::Finish() && {
  RETURN_IF_ERROR(ValidateModel(model()));
  return std::move(result_);
}

absl::Status CheckPositions(std::string_view mesh, std::span<const glm::vec3> positions) {
  for (size_t i = 0; i < positions.size(); ++i) {
    const bool nan = glm::any(glm::isnan(positions[i]));
    if (nan || glm::any(glm::isinf(positions[i]))) {
      return BadInput("mesh \"{}\": the position of vertex {} is {}", mesh, i,
                      nan ? "NaN" : "infinite");
    }
  }
  return absl::OkStatus();
}

glm::dmat4 ProductOrIdentity(const glm::dmat4& outer, const glm::dmat4& inner) {
  constexpr double kTolerance = 3e-5;
  const glm::dmat4 product = outer * inner;
  const glm::dmat4 error = product - glm::dmat4(1);
  const bool cancel =
      glm::length(error[0]) + glm::length(error[1]) + glm::length(error[2]) <= kTolerance &&
      glm::length(error[3]) <= kTolerance * glm::length(glm::dvec3(outer[3]));
  return cancel ? glm::dmat4(1) : product;
}

std::string NameAsUtf8(std::string_view name) {
  if (IsUtf8(name)) return std::string(name);
  std::string text;
  for (const unsigned char letter : name) {
    if (letter >= 0x80) text += static_cast<char>(0xC0 | letter >> 6);
    text += static_cast<char>(letter < 0x80 ? letter : 0x80 | (letter & 0x3F));
  }
  return text;
}

}  // namespace squall
