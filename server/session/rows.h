// Edits, marks and assets, to and from their rows. Reading checks each row's checksum.
#pragma once

#include <absl/functional/function_ref.h>

#include <optional>
#include <vector>

#include "common/assets/asset.h"
#include "server/session/database.h"
#include "server/session/records.h"
#include "squall/v1/session.pb.h"

namespace squall {

absl::Status WriteEdit(Database& database, const RecordedEdit& edit);

// Visits the edits from `first_tick` to `last_tick` in order, and stops at the first that is
// damaged, incomplete or out of sequence.
absl::Status ReadEdits(Database& database, uint64_t first_tick, uint64_t last_tick, Poses poses,
                       absl::FunctionRef<void(RecordedEdit)> visit);

absl::Status CheckMark(const v1::Mark& mark);
// Adds it after the others.
absl::Status WriteMark(Database& database, const v1::Mark& mark);
// In the order in which they were added.
absl::Status ReadMarks(Database& database, std::vector<v1::Mark>& marks);

// Does nothing if it is there already.
absl::Status WriteAsset(Database& database, const Asset& asset);
absl::StatusOr<std::optional<std::string>> ReadAsset(Database& database, const std::string& hash);

}  // namespace squall
