// Prepared data, named by its content. The bytes are "SQAS", a 16-bit format version and a 16-bit
// kind (both little-endian), and then a message whose type the kind decides.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/base/status.h"

namespace google::protobuf {
class Message;
}  // namespace google::protobuf

namespace squall {

struct Asset {
  std::string hash;
  std::string bytes;
};

// Stored in assets: never renumber.
enum class AssetKind : uint16_t {
  kModel = 1,
  kBake = 2,
};

// XXH3-128, as 32 lower-case hexadecimal digits.
std::string HashAsset(std::string_view bytes);

// Reads the header alone. Fails on what is no asset, or is from a newer Squall.
absl::StatusOr<AssetKind> KindOfAsset(std::string_view bytes);

// Equal messages give equal bytes.
Asset WrapAsset(AssetKind kind, const google::protobuf::Message& message);

// Parses within the limits on size. Checking what the message says is the caller's job.
absl::Status UnwrapAsset(std::string_view bytes, AssetKind kind,
                         google::protobuf::Message& message);

}  // namespace squall
