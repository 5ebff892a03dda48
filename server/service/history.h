// What the API does with a stage's session. These block on the stage and on the disk.
#pragma once

#include "server/compute/backends.h"
#include "server/service/stage.h"
#include "server/session/output_file.h"

namespace squall {

// What a stage said about its session when it was asked.
struct StageRecord {
  std::shared_ptr<Archive> archive;
  v1::StageStatus status;
  v1::Edit overrides;
  uint64_t override_tick = 0;
};

// Both fail if the stage is not recorded. The first does not block.
absl::StatusOr<StageRecord> RecordIn(const StageView& view);
absl::StatusOr<StageRecord> RecordOf(Stage& stage);

absl::StatusOr<v1::AddMarkResponse> AddMarkTo(const absl::StatusOr<StageRecord>& record,
                                              const v1::AddMarkRequest& request);

absl::StatusOr<v1::GetHistoryResponse> HistoryOf(Stage& stage, uint64_t from_tick);

absl::StatusOr<OutputFile> CaptureOf(Stage& stage, AssetStore& assets,
                                     const BackendOptions& backend);

}  // namespace squall
