#include "server/compute/compute.h"

#include "common/base/status.h"
#include "common/base/text.h"

namespace squall {

absl::Status CheckBufferSize(size_t bytes) {
  if (bytes == 0 || bytes % 4 != 0 || bytes > kMaxBufferBytes) {
    return BadInput("a buffer of {} bytes was asked for; it must be a multiple of 4, from 4 to {}",
                    bytes, FormatBytes(kMaxBufferBytes));
  }
  return absl::OkStatus();
}

}  // namespace squall
