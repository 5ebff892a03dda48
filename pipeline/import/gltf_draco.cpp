#include "pipeline/import/gltf_draco.h"

#include <draco/compression/decode.h>

#include <array>

#include "common/assets/attributes.h"
#include "common/assets/limits.h"
#include "pipeline/import/gltf_accessors.h"

namespace squall {
namespace {

template <typename Stored>
bool CopyDracoValues(const draco::PointAttribute& from, uint32_t points, v1::VertexAttribute& to) {
  std::array<Stored, 4> value{};
  for (draco::PointIndex point(0); point < points; ++point) {
    const draco::AttributeValueIndex index = from.mapped_index(point);
    if (index.value() >= from.size() || !from.ConvertValue(index, to.components(), value.data())) {
      return false;
    }
    to.mutable_data()->append(reinterpret_cast<const char*>(value.data()),
                              to.components() * sizeof(Stored));
  }
  return true;
}

// In the order of VertexAttribute::Type.
constexpr std::array kDracoCopiers = {CopyDracoValues<float>,    CopyDracoValues<int8_t>,
                                      CopyDracoValues<uint8_t>,  CopyDracoValues<int16_t>,
                                      CopyDracoValues<uint16_t>, CopyDracoValues<uint32_t>};

// Draco allocates for as many faces as its header claims, so the claim is read first. After eleven
// fixed bytes come counts of seven bits to a byte: vertices and faces, in an order that depends on
// the method.
bool DracoClaimsTooMuch(std::string_view packed) {
  constexpr size_t kFixedBytes = 11;
  constexpr uint8_t kHasMetadata = 0x80;
  if (packed.size() <= kFixedBytes || (packed[10] & kHasMetadata) != 0) return false;
  const bool edgebreaker = packed[8] == draco::MESH_EDGEBREAKER_ENCODING;
  size_t at = kFixedBytes + (edgebreaker ? 1 : 0);
  for (const bool faces : {!edgebreaker, edgebreaker}) {
    uint64_t count = 0;
    for (int shift = 0; at < packed.size() && shift < 64; shift += 7) {
      const auto byte = static_cast<uint8_t>(packed[at++]);
      count |= uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) break;
    }
    if (count > (faces ? kMaxModelTriangles : kMaxModelVertices)) return true;
  }
  return false;
}

std::unique_ptr<draco::Mesh> DecodeDracoOrNull(std::string_view packed) {
  draco::DecoderBuffer buffer;
  buffer.Init(packed.data(), packed.size());
  try {
    auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    return decoded.ok() ? std::move(decoded).value() : nullptr;
  } catch (const std::exception&) {  // A damaged length can be more than a vector takes.
    return nullptr;
  }
}

}  // namespace

absl::StatusOr<DracoMesh> UnpackDraco(GltfFile& file, const GltfValue& primitive,
                                      const GltfValue& packing) {
  ASSIGN_OR_RETURN(const std::string_view packed, file.View(packing["bufferView"]));
  if (DracoClaimsTooMuch(packed)) {
    return packing.Fail(fmt::format("is past the limit of {} triangles", kMaxModelTriangles));
  }
  const std::unique_ptr<draco::Mesh> mesh = DecodeDracoOrNull(packed);
  if (mesh == nullptr) return packing.Fail("is truncated or damaged");

  DracoMesh unpacked;
  RETURN_IF_ERROR(file.Spend(uint64_t{12} * mesh->num_faces()));
  for (draco::FaceIndex face(0); face < mesh->num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh->face(face)) {
      unpacked.triangles.push_back(point.value());
    }
  }
  for (const std::string& name : packing["attributes"].Keys()) {
    const GltfValue id = packing["attributes"][name];
    const GltfValue reference = primitive["attributes"][name];
    if (!reference) continue;
    ASSIGN_OR_RETURN(v1::VertexAttribute attribute, GltfAccessorFormat(reference.In("accessors")));
    RETURN_IF_ERROR(file.Spend(uint64_t{mesh->num_points()} * attribute.components() *
                               ComponentBytes(attribute.type())));
    const draco::PointAttribute* values = mesh->GetAttributeByUniqueId(id.Whole());
    if (values == nullptr || attribute.components() > 4 ||
        !kDracoCopiers[attribute.type()](*values, mesh->num_points(), attribute)) {
      return id.Fail("is missing from the packed mesh, or does not match its accessor");
    }
    unpacked.attributes[name] = std::move(attribute);
  }
  return unpacked;
}

}  // namespace squall
