#include "client/viewer/source.h"

#include <algorithm>
#include <random>

#include "common/access/invitation.h"
#include "common/assets/model.h"
#include "common/base/files.h"
#include "common/base/text.h"
#include "common/scene/value.h"
#include "pipeline/import/import.h"

namespace squall::ui {
namespace {

constexpr std::string_view kListeningLine = "listening on ";
constexpr std::chrono::milliseconds kServerPollTime{100};
constexpr std::string_view kServerLog = "server.log";
constexpr size_t kMaxServerLogBytes = size_t{1} << 20;

constexpr double kShortestSaneMetres = 0.05;
constexpr double kTallestSaneMetres = 60;
constexpr double kUsualTreeMetres = 6;

absl::Status ServerFailure(int exit_code, const std::filesystem::path& log) {
  std::string said(Trim(ReadFile(log, kMaxServerLogBytes).value_or("")));
  if (said.empty()) said = fmt::format("squall-server ended with code {}", exit_code);
  constexpr std::string_view kItsName = "squall-server: ";
  if (said.starts_with(kItsName)) said.erase(0, kItsName.size());
  return exit_code == kExitBadInput ? BadInput("{}", said) : Unavailable("{}", said);
}

}  // namespace

std::vector<std::string> ModelExtensions() {
  return {".glb", ".gltf", ".fbx", ".obj", ".sqmodel", ".png", ".raw", ".r16"};
}

std::vector<std::string> OpenableExtensions() {
  std::vector<std::string> extensions = {".yaml", ".yml", ".json", ".squall"};
  std::ranges::copy(ModelExtensions(), std::back_inserter(extensions));
  return extensions;
}

bool NamesServer(const std::string& text) {
  std::error_code ignored;
  return IsInvitation(text) || (IsAddress(text) && !std::filesystem::exists(text, ignored));
}

std::string WithoutSecrets(const std::string& text) {
  return IsInvitation(text) ? ParseInvitation(text).value_or(Invitation{"an invitation"}).address
                            : text;
}

std::string ModelNameOf(const std::filesystem::path& file) {
  std::string name = file.stem().string();
  const std::string folder = file.parent_path().filename().string();
  if ((name == "scene" || name == "model") && !folder.empty()) name = folder;
  return IsUtf8(name) && !name.empty() ? name : "model";
}

std::optional<double> SaneHeight(const v1::ModelAsset& model) {
  const glm::vec3 size = BoundsOf(model).size();
  const double metres = std::max({size.x, size.y, size.z}) * MetresPerUnit(model);
  if (metres >= kShortestSaneMetres && metres <= kTallestSaneMetres) return std::nullopt;
  return kUsualTreeMetres;
}

absl::StatusOr<std::unique_ptr<Source>> Source::Open(const std::string& text,
                                                     const Credentials& credentials,
                                                     absl::FunctionRef<bool()> give_up) {
  std::unique_ptr<Source> source(new Source);
  std::string address = text;
  if (!NamesServer(text)) {
    RETURN_IF_ERROR(source->MakeScratchFolder());
    RETURN_IF_ERROR(source->ChooseFile(text));
    ASSIGN_OR_RETURN(address, source->StartServer(give_up));
  }
  ASSIGN_OR_RETURN(source->connection_,
                   Connection::Open(address, source->server_ ? Credentials() : credentials));
  return source;
}

Source::~Source() {
  connection_.reset();
  server_.reset();
  std::error_code ignored;
  if (!scratch_.empty()) std::filesystem::remove_all(scratch_, ignored);
}

absl::Status Source::MakeScratchFolder() {
  std::error_code error;
  const std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  const auto folder = parent / fmt::format("squall-{:08x}", std::random_device()());
  if (error || !std::filesystem::create_directory(folder, error)) {
    return Unavailable("cannot make a temporary folder: {}", error.message());
  }
  scratch_ = std::filesystem::weakly_canonical(folder, error);
  return absl::OkStatus();
}

absl::Status Source::ChooseFile(const std::string& text) {
  kind_ = Kind::kNew;
  if (text == kNewScene) {
    file_ = scratch_ / "untitled.yaml";
    return WriteFileAtomically(file_, "version: 1\nambient: {speed: breezy}\n");
  }
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(text, ignored)) {
    return BadInput("{}: no such file; give a scene, a session, a model or HOST:PORT", text);
  }
  file_ = std::filesystem::absolute(text, ignored).lexically_normal();
  if (IsModelFile(file_)) return WriteSceneAround(std::filesystem::path(file_));
  kind_ = ExtensionOf(file_) == ".squall" ? Kind::kSession : Kind::kScene;
  return absl::OkStatus();
}

absl::Status Source::WriteSceneAround(const std::filesystem::path& model_file) {
  ASSIGN_OR_RETURN(const ImportedModel imported, ImportModel(model_file));
  warnings_ = imported.warnings;
  std::string height;
  if (const std::optional<double> metres = SaneHeight(imported.model)) {
    height = fmt::format(", height: {}", *metres);
    warnings_.push_back(fmt::format("its units are unclear, so it is {} m tall for now", *metres));
  }
  const std::string name = ModelNameOf(model_file);
  file_ = scratch_ / (name + ".yaml");
  return WriteFileAtomically(
      file_,
      fmt::format("version: 1\n"
                  "ambient: {{speed: breezy}}\n"
                  "models: {{{0}: {{file: {1}{2}}}}}\n"
                  "{3}\n",
                  Quote(name), Quote(model_file.lexically_relative(scratch_).string()), height,
                  imported.model.has_height_map()
                      ? fmt::format("terrain: {{model: {}, height: 100}}", Quote(name))
                      : fmt::format("instances: {{{0}: {{model: {0}}}}}", Quote(name))));
}

absl::Status Source::RunServer(std::vector<std::string> arguments, const std::string& address) {
  arguments.insert(arguments.begin(), (ProgramFolder() / "squall-server").string());
  arguments.insert(arguments.end(), {"--listen", address});
  ASSIGN_OR_RETURN(server_, ChildProcess::Start(arguments, {.error_file = scratch_ / kServerLog}));
  return absl::OkStatus();
}

bool Source::Revive(const std::string& recording) {
  // One that dies again and again would do so for ever.
  constexpr int kMostRevivals = 3;
  if (!server_ || revivals_ == kMostRevivals || !server_->HasEnded()) return false;
  ++revivals_;
  const bool replays = kind_ == Kind::kSession;
  return RunServer({replays ? "--replay" : "--resume",
                    (replays ? file_ : SessionFolder() / recording).string()},
                   connection_->address())
      .ok();
}

absl::StatusOr<std::string> Source::StartServer(absl::FunctionRef<bool()> give_up) {
  std::vector<std::string> arguments = {file_.string()};
  if (kind_ == Kind::kSession) arguments.insert(arguments.begin(), "--replay");
  RETURN_IF_ERROR(RunServer(std::move(arguments), "127.0.0.1:0"));
  while (!give_up()) {
    const auto asked = std::chrono::steady_clock::now();
    const std::optional<std::string> line = server_->ReadLine(kServerPollTime);
    if (line && line->starts_with(kListeningLine)) return line->substr(kListeningLine.size());
    // Nothing, and sooner than the time allowed: its output has ended.
    if (!line && std::chrono::steady_clock::now() - asked < kServerPollTime / 2) {
      return ServerFailure(server_->Wait(), scratch_ / kServerLog);
    }
  }
  return absl::CancelledError("stopped before the server was ready");
}

}  // namespace squall::ui
