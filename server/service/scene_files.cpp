#include "server/service/scene_files.h"

#include <google/protobuf/util/message_differencer.h>
#include <spdlog/spdlog.h>

#include <future>

#include "absl/strings/str_replace.h"
#include "common/base/files.h"
#include "common/scene/access.h"
#include "common/scene/compare.h"
#include "common/scene/library.h"

namespace squall {
namespace {

namespace fs = std::filesystem;

// Which of these a model reads is known only to its importer, and a needless reload changes
// nothing.
void AddCompanions(const fs::path& folder, int depth, std::set<fs::path>& files) {
  constexpr size_t kMostWatched = 4096;
  static const std::set<std::string> extensions = {".bin",  ".mtl", ".png", ".jpg",
                                                   ".jpeg", ".tga", ".bmp", ".psd"};
  std::error_code error;
  size_t seen = 0;
  for (fs::directory_iterator entry(folder, error);
       entry != fs::directory_iterator() && ++seen < kMostWatched; entry.increment(error)) {
    if (extensions.contains(ExtensionOf(entry->path()))) {
      files.insert(entry->path());
    } else if (depth > 0 && entry->is_directory(error)) {
      AddCompanions(entry->path(), depth - 1, files);
    }
  }
}

bool HoldsAt(const v1::Scene& scene, const Path& path, const Value& value) {
  return FormatValue(GetValue(scene, path).value_or(Value())) == FormatValue(value);
}

// Someone has put another file in the model's place, so the one on disk no longer counts.
bool IsReplacedLive(const Subject& subject, const v1::Scene& before, const v1::Scene& saved,
                    const v1::Scene& live) {
  const auto file_in = [&](const v1::Scene& scene) {
    const v1::Model* model = FindEntity(scene.models(), subject.name);
    return model == nullptr ? "" : model->file();
  };
  return file_in(before) == file_in(saved) && file_in(live) != file_in(saved);
}

}  // namespace

SceneFiles::SceneFiles(fs::path file, LoadedScene loaded, std::shared_ptr<LiveStage> stage,
                       Stages& stages)
    : file_(std::move(file)),
      stage_(std::move(stage)),
      stages_(stages),
      loaded_(std::move(loaded)),
      taken_in_(ReadStamps()),
      last_seen_(taken_in_) {
  thread_.Start([this] { return Look(); });
}

SceneFiles::Stamps SceneFiles::ReadStamps() const {
  std::set<fs::path> files = {file_}, folders;
  for (const std::string& name : SortedNames(loaded_.authored.models())) {
    v1::Scene resolved;
    ResolveSubject({v1::Scene::kModelsFieldNumber, name}, loaded_.authored, loaded_.library,
                   resolved);
    const std::string& label = resolved.models().at(name).file();
    if (label.empty()) continue;
    folders.insert(files.insert(fs::absolute(file_).parent_path() / label).first->parent_path());
  }
  for (const fs::path& folder : folders) {
    AddCompanions(folder, 1, files);
    AddCompanions(folder / "../textures", 0, files);
  }
  Stamps stamps;
  std::error_code missing;
  for (const fs::path& file : files)
    stamps[file] = {fs::last_write_time(file, missing), fs::file_size(file, missing)};
  return stamps;
}

SteadyClock::time_point SceneFiles::Look() {
  constexpr std::chrono::milliseconds kShortestRest(150);
  uint64_t change_count = 0;
  InspectNow(*stage_, [&](const StageView& view) {
    change_count = view.world.scene_changes();
  }).IgnoreError();
  const SteadyClock::time_point start = SteadyClock::now();
  const Stamps stamps = ReadStamps();
  const SteadyClock::duration rest =
      std::max<SteadyClock::duration>(kShortestRest, (SteadyClock::now() - start) * 50);
  // What it lacked may be a file that is not yet watched.
  if (stamps == taken_in_ && !(next_try_ && start >= *next_try_)) {
    change_count_ = change_count;
  } else if (stamps == last_seen_) {  // So it is not half written.
    const absl::Status status = Reload();
    if (!status.ok() && stamps != taken_in_) spdlog::warn("{}", MessageOf(status));
    // Clients are not told where the server keeps its files.
    const std::string folder = file_.has_parent_path() ? (file_.parent_path() / "").string() : "";
    stage_->SetNotice(absl::StrReplaceAll(status.message(), {{folder, ""}}));
    taken_in_ = stamps;
  }
  last_seen_ = stamps;
  return SteadyClock::now() + rest;
}

v1::Edit SceneFiles::EditToward(const v1::Scene& saved, const SceneState& live) const {
  const std::set<Subject> edited_since =
      live.TouchedSince(change_count_).value_or(std::set<Subject>());
  v1::Edit edit;
  edit.set_teleport(true);
  std::set<Subject> brought_back;
  for (const auto& [text, before, after] : CompareScenes(loaded_.authored, saved)) {
    const Path path = *ParsePath(text);
    const Subject subject = path.subject();
    if (path.Passes(v1::Param::LOAD_ONLY) || HoldsAt(live.authored(), path, after)) continue;
    // An editor's Save comes back here, and must not undo what its user has done since.
    if (edited_since.contains(subject) && !HoldsAt(live.authored(), path, before)) continue;
    if (path.Passes(v1::Param::DERIVED) &&
        IsReplacedLive(subject, loaded_.authored, saved, live.authored()))
      continue;
    if (HasSubject(live.authored(), subject)) {
      *edit.add_changes() = IsNull(after) ? RemoveChange(text) : SetChange(text, after);
    } else if (brought_back.insert(subject).second) {
      *edit.add_changes() = SetChange(subject.path(), *GetValue(saved, subject.path()));
    }
  }
  return edit;
}

absl::Status SceneFiles::Reload() {
  next_try_.reset();
  const std::string name = file_.filename().string();
  const std::string refused = "the saved " + name + " is not taken in, and the stage is as it was";
  std::error_code missing;
  if (fs::file_size(file_, missing) == 0) return BadInput("{}: it is empty", refused);
  const SteadyClock::time_point start = SteadyClock::now();
  absl::StatusOr<LoadedScene> saved = LoadScene(file_, stages_.assets());
  if (!saved.ok()) {
    next_try_ = SteadyClock::now() + std::chrono::seconds(1) + (SteadyClock::now() - start) * 10;
    return WithContext(refused, saved.status());
  }

  // The comparison reads the whole scene, so it is made here, on a copy.
  std::optional<SceneState> live;
  RETURN_IF_ERROR(InspectNow(*stage_, [&](const StageView& view) { live = view.world.scene(); }));
  v1::EditRequest request;
  request.set_author(name);
  if (live) *request.mutable_edit() = EditToward(saved->authored, *live);
  if (!request.edit().changes().empty()) {
    const auto answer = std::make_shared<std::promise<absl::Status>>();
    stages_.Edit(request, [answer](const absl::StatusOr<v1::EditResponse>& result) {
      answer->set_value(result.status());
    });
    RETURN_IF_ERROR(WithContext(refused, answer->get_future().get()));
    spdlog::info("took in the changes to {}", name);
  }
  loaded_.authored = std::move(saved->authored);
  if (google::protobuf::util::MessageDifferencer::Equals(loaded_.library, saved->library))
    return absl::OkStatus();
  return BadInput("the presets of {} have changed, and apply when it is next opened", name);
}

}  // namespace squall
