#include "server/service/recording.h"

#include <spdlog/spdlog.h>

#include "common/base/os.h"
#include "server/service/state_folder.h"
#include "server/session/database.h"
#include "server/session/output_file.h"

namespace squall {
namespace {

std::filesystem::path Numbered(const std::filesystem::path& file, int number) {
  return file.parent_path() /
         fmt::format("{}-{}{}", file.stem().string(), number, file.extension().string());
}

}  // namespace

absl::StatusOr<std::filesystem::path> Recording::NextFile(const std::string& scene_name) const {
  if (in_state_folder_) {
    PruneSessions(options_.budget_bytes / 4 * 3);
    return NewSessionFile(scene_name);
  }
  const std::filesystem::path& file = options_.file;
  if (archive_ == nullptr) {
    RETURN_IF_ERROR(CheckMayWrite(file, options_.overwrite));
    RemoveDatabase(file);
    return file;
  }
  std::error_code error;
  for (int number = 2;; ++number) {
    std::filesystem::path next = Numbered(file, number);
    if (!std::filesystem::exists(next, error)) return next;
  }
}

void Recording::Adopt(const std::filesystem::path& file, std::unique_ptr<Recorder> recorder,
                      uint64_t marks) {
  if (const absl::Status sealed = Seal(); !sealed.ok()) spdlog::error("{}", MessageOf(sealed));
  recorder_ = std::move(recorder);
  archive_ = std::make_shared<Archive>(file, recorder_, marks);
  first_bytes_ = SessionBytes(file);
  spdlog::info("recording to {}", file.string());
}

absl::Status Recording::Begin(SessionOrigin origin, const World& world) {
  if (!options_.off) {
    ASSIGN_OR_RETURN(const std::filesystem::path file, NextFile(origin.name));
    auto recorder = Recorder::Create(file, origin, world, world.host(), {});
    RETURN_IF_ERROR(WithContext("cannot record to " + file.string(), recorder.status()));
    Adopt(file, *std::move(recorder), 0);
  }
  origin_ = std::move(origin);
  first_tick_ = world.tick();
  return absl::OkStatus();
}

absl::Status Recording::Resume(SessionOrigin origin, uint64_t first_tick, uint64_t edits,
                               uint64_t marks) {
  auto writer = SessionWriter::Reopen(options_.file);
  RETURN_IF_ERROR(WithContext("cannot record to " + options_.file.string(), writer.status()));
  Adopt(options_.file, Recorder::Resume(*std::move(writer), edits, assets_, {}), marks);
  std::error_code error;
  if (const std::filesystem::path later = Numbered(options_.file, 2);
      std::filesystem::exists(later, error)) {
    spdlog::warn(
        "{} may hold later work: a change of seed, tick rate or start time begins a new file",
        later.string());
  }
  in_state_folder_ =
      std::filesystem::equivalent(options_.file.parent_path(), SessionFolder(), error);
  origin_ = std::move(origin);
  first_tick_ = first_tick;
  return absl::OkStatus();
}

void Recording::RecordTick(const World& world) {
  constexpr uint64_t kTicksBetweenChecks = 600;
  if (recorder_ == nullptr) return;
  recorder_->RecordTick(world);
  if (!in_state_folder_ || world.tick() % kTicksBetweenChecks != 0 ||
      SessionBytes(archive_->file()) < first_bytes_ + options_.budget_bytes / 4) {
    return;
  }
  if (const absl::Status begun = Begin(origin_, world); !begun.ok())
    spdlog::warn("{}", MessageOf(begun));
}

void Recording::RecordEdit(RecordedEdit edit, Recorder::Done done) {
  if (recorder_ != nullptr) return recorder_->RecordEdit(std::move(edit), std::move(done));
  if (done) done(absl::OkStatus());
}

absl::Status Recording::Seal() {
  recorder_ = nullptr;
  return archive_ == nullptr ? absl::OkStatus() : archive_->Seal();
}

}  // namespace squall
