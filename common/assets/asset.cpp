#include "common/assets/asset.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <google/protobuf/message.h>
#include <google/protobuf/wire_format_lite.h>
#include <xxhash.h>

#include <bit>
#include <cstring>

#include "common/assets/limits.h"
#include "common/base/text.h"

namespace squall {
namespace {

namespace pb = google::protobuf;

static_assert(std::endian::native == std::endian::little, "Assets are read in place.");

constexpr std::string_view kAssetMagic = "SQAS";
constexpr uint16_t kAssetVersion = 1;

struct AssetHeader {
  char magic[4];
  uint16_t version;
  uint16_t kind;
};

// Two bytes on the wire can be a hundred in memory, so records are counted before they are parsed.
// Fields that this version does not know count too. Stops early once past the limit.
bool CountRecords(pb::io::CodedInputStream& stream, const pb::Descriptor& type, size_t& records) {
  using Wire = pb::internal::WireFormatLite;
  while (const uint32_t tag = stream.ReadTag()) {
    const pb::FieldDescriptor* field = type.FindFieldByNumber(Wire::GetTagFieldNumber(tag));
    const Wire::WireType wire_type = Wire::GetTagWireType(tag);
    if (wire_type == Wire::WIRETYPE_START_GROUP) return false;
    const bool nested = field != nullptr && field->message_type() != nullptr &&
                        wire_type == Wire::WIRETYPE_LENGTH_DELIMITED;
    if ((nested || field == nullptr) && ++records > kMaxAssetRecords) return false;
    if (!nested) {
      if (!Wire::SkipField(&stream, tag)) return false;
      continue;
    }
    int length = 0;
    if (!stream.ReadVarintSizeAsInt(&length) || !stream.IncrementRecursionDepth()) return false;
    const pb::io::CodedInputStream::Limit outer = stream.PushLimit(length);
    if (!CountRecords(stream, *field->message_type(), records)) return false;
    stream.PopLimit(outer);
    stream.DecrementRecursionDepth();
  }
  return true;
}

}  // namespace

std::string HashAsset(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

absl::StatusOr<AssetKind> KindOfAsset(std::string_view bytes) {
  if (bytes.size() < sizeof(AssetHeader) || !bytes.starts_with(kAssetMagic)) {
    return BadInput("this is not a Squall asset");
  }
  AssetHeader header{};
  std::memcpy(&header, bytes.data(), sizeof header);
  if (header.version == 0 || header.version > kAssetVersion) {
    return BadInput(
        "the asset has format version {}, and this Squall reads up to {}; update Squall",
        header.version, kAssetVersion);
  }
  return static_cast<AssetKind>(header.kind);
}

Asset WrapAsset(AssetKind kind, const pb::Message& message) {
  AssetHeader header{.version = kAssetVersion, .kind = static_cast<uint16_t>(kind)};
  kAssetMagic.copy(header.magic, sizeof header.magic);
  Asset asset;
  asset.bytes.reserve(sizeof header + message.ByteSizeLong());
  asset.bytes.append(reinterpret_cast<const char*>(&header), sizeof header);
  {
    pb::io::StringOutputStream output(&asset.bytes);
    pb::io::CodedOutputStream stream(&output);
    stream.SetSerializationDeterministic(true);
    message.SerializeWithCachedSizes(&stream);
  }
  asset.hash = HashAsset(asset.bytes);
  return asset;
}

absl::Status UnwrapAsset(std::string_view bytes, AssetKind kind, pb::Message& message) {
  if (bytes.size() > kMaxAssetBytes) {
    return BadInput("the asset is {}; the limit is {}", FormatBytes(bytes.size()),
                    FormatBytes(kMaxAssetBytes));
  }
  ASSIGN_OR_RETURN(const AssetKind found, KindOfAsset(bytes));
  if (found != kind) {
    return BadInput("the asset is of kind {}, not a {}", static_cast<int>(found),
                    message.GetDescriptor()->name());
  }
  bytes.remove_prefix(sizeof(AssetHeader));
  const int size = static_cast<int>(bytes.size());
  pb::io::CodedInputStream stream(reinterpret_cast<const uint8_t*>(bytes.data()), size);
  size_t records = 0;
  if (CountRecords(stream, *message.GetDescriptor(), records) &&
      message.ParseFromArray(bytes.data(), size)) {
    return absl::OkStatus();
  }
  if (records > kMaxAssetRecords) {
    return BadInput("the asset has more than {} records", kMaxAssetRecords);
  }
  return BadInput("the asset is truncated or damaged");
}

}  // namespace squall
