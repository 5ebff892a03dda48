#include "pipeline/import/gltf_accessors.h"

#include <cstring>

#include "common/assets/attributes.h"
#include "common/assets/gltf_names.h"

namespace squall {
namespace {

absl::StatusOr<v1::VertexAttribute> FormatWith(const GltfValue& component_type,
                                               uint32_t components) {
  const auto* found = std::ranges::find(kGltfComponentTypes, component_type.Whole());
  if (found == kGltfComponentTypes.end()) return component_type.Fail("is not one of glTF's types");
  v1::VertexAttribute format;
  format.set_type(static_cast<v1::VertexAttribute::Type>(found - kGltfComponentTypes.begin()));
  format.set_components(components);
  return format;
}

// A float cannot hold every 32-bit index, so these do not go through AttributeView.
absl::StatusOr<std::vector<uint32_t>> WidenIndices(const v1::VertexAttribute& stored,
                                                   const GltfValue& source) {
  if (stored.type() == v1::VertexAttribute::FLOAT32 || stored.components() != 1) {
    return source.Fail("must be single whole numbers");
  }
  const size_t width = ComponentBytes(stored.type());
  std::vector<uint32_t> indices(stored.data().size() / width);
  for (size_t i = 0; i < indices.size(); ++i) {
    std::memcpy(&indices[i], stored.data().data() + i * width, width);
  }
  return indices;
}

}  // namespace

absl::StatusOr<v1::VertexAttribute> GltfAccessorFormat(const GltfValue& accessor) {
  const std::string_view type = accessor["type"].Text();
  const auto* vector = std::ranges::find(kGltfVectorTypes, type);
  if (vector == kGltfVectorTypes.end() && type != "MAT4") {
    return accessor["type"].Fail("must be SCALAR, VEC2, VEC3, VEC4 or MAT4");
  }
  const uint32_t components = type == "MAT4" ? 16 : vector - kGltfVectorTypes.begin() + 1;
  ASSIGN_OR_RETURN(v1::VertexAttribute format, FormatWith(accessor["componentType"], components));
  if (accessor["normalized"].Flag() && format.type() != v1::VertexAttribute::FLOAT32) {
    format.set_normalized(true);
  }
  return format;
}

absl::StatusOr<v1::VertexAttribute> GltfAccessors::Unpack(const GltfValue& source,
                                                          v1::VertexAttribute format,
                                                          size_t count) {
  const size_t element = format.components() * ComponentBytes(format.type());
  const GltfValue view = source["bufferView"];
  if (!view || count == 0) {
    RETURN_IF_ERROR(file_.Spend(count * element));
    format.mutable_data()->assign(count * element, '\0');
    return format;
  }
  const size_t offset = source["byteOffset"].Whole();
  const size_t stride = std::max<size_t>(view.In("bufferViews")["byteStride"].Whole(), element);
  ASSIGN_OR_RETURN(const std::string_view bytes, file_.View(view));
  if (const size_t end = offset + (count - 1) * stride + element; end > bytes.size()) {
    return source.Fail(
        fmt::format("is out of range: it ends at byte {} of a view of {}", end, bytes.size()));
  }
  RETURN_IF_ERROR(file_.Spend(count * element));
  std::string& data = *format.mutable_data();
  data.reserve(count * element);
  for (size_t i = 0; i < count; ++i) data.append(bytes.substr(offset + i * stride, element));
  return format;
}

absl::Status GltfAccessors::ApplySparse(const GltfValue& sparse, v1::VertexAttribute& values) {
  const size_t count = sparse["count"].Whole();
  ASSIGN_OR_RETURN(v1::VertexAttribute stored, FormatWith(sparse["indices"]["componentType"], 1));
  ASSIGN_OR_RETURN(stored, Unpack(sparse["indices"], std::move(stored), count));
  ASSIGN_OR_RETURN(const std::vector<uint32_t> indices, WidenIndices(stored, sparse["indices"]));
  stored.set_type(values.type());
  stored.set_components(values.components());
  stored.clear_data();
  ASSIGN_OR_RETURN(stored, Unpack(sparse["values"], std::move(stored), count));
  const size_t element = values.components() * ComponentBytes(values.type());
  for (size_t i = 0; i < count; ++i) {
    if (indices[i] >= values.data().size() / element) {
      return sparse.Fail(fmt::format("has index {}, which is out of range", indices[i]));
    }
    values.mutable_data()->replace(indices[i] * element, element, stored.data(), i * element,
                                   element);
  }
  return absl::OkStatus();
}

absl::StatusOr<const v1::VertexAttribute*> GltfAccessors::Read(const GltfValue& reference) {
  const GltfValue accessor = reference.In("accessors");
  RETURN_IF_ERROR(file_.status());
  if (const auto known = read_.find(reference.Whole()); known != read_.end()) return &known->second;
  ASSIGN_OR_RETURN(v1::VertexAttribute values, GltfAccessorFormat(accessor));
  ASSIGN_OR_RETURN(values, Unpack(accessor, std::move(values), accessor["count"].Whole()));
  if (accessor["sparse"]) RETURN_IF_ERROR(ApplySparse(accessor["sparse"], values));
  return &(read_[reference.Whole()] = std::move(values));
}

absl::StatusOr<std::vector<float>> GltfAccessors::Floats(const GltfValue& reference,
                                                         uint32_t components) {
  ASSIGN_OR_RETURN(const v1::VertexAttribute* stored, Read(reference));
  if (stored->components() != components) {
    return reference.Fail(fmt::format("must have {} numbers to an element", components));
  }
  RETURN_IF_ERROR(file_.Spend(stored->data().size() / ComponentBytes(stored->type()) * 4));
  v1::VertexAttribute scalars = *stored;
  scalars.set_components(1);
  const AttributeView view(scalars);
  std::vector<float> floats(view.size());
  for (size_t i = 0; i < floats.size(); ++i) floats[i] = view[i].x;
  return floats;
}

absl::StatusOr<std::vector<uint32_t>> GltfAccessors::Indices(const GltfValue& reference) {
  ASSIGN_OR_RETURN(const v1::VertexAttribute* stored, Read(reference));
  RETURN_IF_ERROR(file_.Spend(stored->data().size() / ComponentBytes(stored->type()) * 4));
  return WidenIndices(*stored, reference);
}

}  // namespace squall
