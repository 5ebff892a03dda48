#include "server/session/recorder.h"

#include <chrono>

#include "common/scene/asset_names.h"
#include "server/session/chunk.h"

namespace squall {
namespace {

constexpr uint64_t kTicksBetweenKeyframes = 150;

template <typename T>
void MoveAll(std::vector<T>& from, std::vector<T>& to) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
}

void AddAssets(const std::set<std::string>& hashes, const AssetStore& store, SessionBatch& batch) {
  for (const std::string& hash : hashes) {
    if (auto asset = store.Find(hash)) batch.assets.push_back(std::move(asset));
  }
}

v1::SessionSetup SetupOf(const SessionOrigin& origin, const World& world, const Compute& compute) {
  v1::SessionSetup setup;
  setup.set_name(origin.name);
  *setup.mutable_library() = world.scene().library();
  *setup.mutable_scene() = world.tick() == 0 ? world.scene().authored() : origin.scene;
  if (world.tick() != 0) *setup.mutable_base() = world.Save();
  for (const auto& system : world.systems()) {
    v1::SystemRevision& entry = *setup.add_systems();
    entry.set_name(std::string(system->name()));
    entry.set_revision(system->revision());
  }
  setup.set_squall_version(SQUALL_VERSION);
  setup.set_backend(std::string(compute.backend()));
  setup.set_device(compute.device());
  setup.set_created(std::chrono::system_clock::to_time_t(std::chrono::system_clock::now()));
  return setup;
}

bool IsEmpty(const SessionBatch& batch) {
  return batch.edits.empty() && batch.chunks.empty() && batch.marks.empty();
}

}  // namespace

Recorder::Recorder(std::unique_ptr<SessionWriter> writer, uint64_t edit_count,
                   const AssetStore& assets, const Options& options)
    : assets_(assets), options_(options), edit_count_(edit_count), writer_(std::move(writer)) {
  thread_ = std::thread([this] { WriteUntilStopped(); });
}

absl::StatusOr<std::unique_ptr<Recorder>> Recorder::Create(const std::filesystem::path& file,
                                                           const SessionOrigin& origin,
                                                           const World& world, World::Host host,
                                                           const Options& options) {
  SessionBatch first;
  AddAssets(AssetsNamedBy(world.scene().authored()), host.assets, first);
  AppendToChunk(ObserveWorld(world), 0, first.chunks.emplace_back());
  ASSIGN_OR_RETURN(auto writer,
                   SessionWriter::Create(file, SetupOf(origin, world, host.compute), first));
  return Resume(std::move(writer), 0, host.assets, options);
}

std::unique_ptr<Recorder> Recorder::Resume(std::unique_ptr<SessionWriter> writer,
                                           uint64_t edit_count, const AssetStore& assets,
                                           const Options& options) {
  return std::unique_ptr<Recorder>(new Recorder(std::move(writer), edit_count, assets, options));
}

Recorder::~Recorder() { Stop().IgnoreError(); }

void Recorder::RecordTick(const World& world) {
  TickRecord record = ObserveWorld(world);
  std::optional<v1::WorldState> keyframe;
  if (options_.keyframe_bytes > 0 && world.tick() % kTicksBetweenKeyframes == 0) {
    keyframe = world.Save();
  }
  const std::lock_guard lock(mutex_);
  pending_.ticks.emplace_back(std::move(record), edit_count_);
  // If the disk falls behind, keyframes are what can be spared.
  constexpr size_t kMostWaiting = 64;
  if (keyframe && pending_.batch.keyframes.size() < kMostWaiting) {
    pending_.batch.keyframes.push_back(*std::move(keyframe));
  }
}

void Recorder::RecordEdit(RecordedEdit edit, Done done) {
  const std::set<std::string> hashes = AssetsNamedBy(edit.edit);
  const std::lock_guard lock(mutex_);
  if (!IsEmpty(edit.edit)) {
    edit.number = ++edit_count_;
    AddAssets(hashes, assets_, pending_.batch);
    pending_.batch.edits.push_back(std::move(edit));
  }
  Wait(std::move(done));
}

void Recorder::RecordMark(v1::Mark mark, Done done) {
  const std::lock_guard lock(mutex_);
  pending_.batch.marks.push_back(std::move(mark));
  Wait(std::move(done));
}

void Recorder::WhenDurable(Done done) {
  const std::lock_guard lock(mutex_);
  Wait(std::move(done));
}

void Recorder::Wait(Done done) {
  if (!done) return;
  pending_.waiters.push_back(std::move(done));
  wake_.notify_one();
}

std::string Recorder::problem() const {
  const std::lock_guard lock(mutex_);
  return problem_;
}

void Recorder::TakePending() {
  Pending taken;
  {
    const std::lock_guard lock(mutex_);
    std::swap(taken, pending_);
  }
  MoveAll(taken.batch.assets, unwritten_.assets);
  MoveAll(taken.batch.edits, unwritten_.edits);
  MoveAll(taken.batch.marks, unwritten_.marks);
  MoveAll(taken.waiters, waiters_);
  unwritten_.keyframes = std::move(taken.batch.keyframes);
  for (const auto& [record, edits] : taken.ticks) {
    if (open_chunk_.ticks() == kTicksInChunk) {
      unwritten_.chunks.push_back(std::exchange(open_chunk_, {}));
    }
    AppendToChunk(record, edits, open_chunk_);
  }
  if (!taken.ticks.empty()) unwritten_.chunks.push_back(open_chunk_);
}

void Recorder::WriteUntilStopped() {
  using std::chrono_literals::operator""ms;
  for (bool stopping = false; !stopping;) {
    {
      std::unique_lock lock(mutex_);
      const bool failing = !problem_.empty();
      wake_.wait_for(lock, failing ? 250ms : 1000ms,
                     [&] { return stopping_ || (!failing && !pending_.waiters.empty()); });
      stopping = stopping_;
    }
    TakePending();
    last_commit_ = IsEmpty(unwritten_) ? absl::OkStatus()
                                       : writer_->Commit(unwritten_, options_.keyframe_bytes);
    {
      const std::lock_guard lock(mutex_);
      problem_ = MessageOf(last_commit_);
    }
    if (last_commit_.ok()) unwritten_ = {};
    if (!last_commit_.ok() && !stopping) continue;
    for (const Done& done : std::exchange(waiters_, {})) done(last_commit_);
  }
}

absl::Status Recorder::Stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
  return last_commit_;
}

absl::Status Recorder::Seal() {
  RETURN_IF_ERROR(Stop());
  return std::exchange(writer_, nullptr)->Seal();
}

}  // namespace squall
