#include "server/session/bent_vertices.h"

namespace squall {

absl::Status CompareBentVertices(const World&, const World&, const AssetStore&, Comparison&) {
  return absl::OkStatus();
}

}  // namespace squall
