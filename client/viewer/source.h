// What a window is opened on: a running server, or a file with a server of its own.
#pragma once

#include <absl/functional/function_ref.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/link/connection.h"
#include "common/base/os.h"
#include "squall/v1/asset.pb.h"

namespace squall::ui {

// Asks for an empty scene.
inline constexpr std::string_view kNewScene;

// For file dialogs.
std::vector<std::string> ModelExtensions();
std::vector<std::string> OpenableExtensions();

// An address or an invitation. A file of that name wins.
bool NamesServer(const std::string& text);

// The text as it may be shown: of an invitation, only the address.
std::string WithoutSecrets(const std::string& text);

// A name for the model in a file: "pine" for both pine.glb and pine/scene.gltf.
std::string ModelNameOf(const std::filesystem::path& file);
// A height in metres, if the model's own says that its units are not what the file claims.
std::optional<double> SaneHeight(const v1::ModelAsset& model);

class Source {
 public:
  enum class Kind { kServer, kScene, kSession, kNew };

  // `text` is HOST:PORT, an invitation, a scene, session or model file, or kNewScene. It waits for
  // the server, or until `give_up` says so. A private server ends with the thread that opened it.
  static absl::StatusOr<std::unique_ptr<Source>> Open(const std::string& text,
                                                      const Credentials& credentials,
                                                      absl::FunctionRef<bool()> give_up);

  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  // Stops a private server.
  ~Source();

  Kind kind() const { return kind_; }
  // The file that the server read, with its whole path; empty for kServer. For kNew it is a
  // scratch file, whose folder the scene's paths are relative to.
  const std::filesystem::path& file() const { return file_; }
  Connection& connection() const { return *connection_; }
  // From importing a model.
  const std::vector<std::string>& warnings() const { return warnings_; }

  // If a private server has died, starts another at its address, to carry on the session called
  // `recording`. Returns whether it did, without waiting for it.
  bool Revive(const std::string& recording);

 private:
  Source() = default;
  absl::Status MakeScratchFolder();
  absl::Status ChooseFile(const std::string& text);
  absl::Status WriteSceneAround(const std::filesystem::path& model_file);
  absl::Status RunServer(std::vector<std::string> arguments, const std::string& address);
  absl::StatusOr<std::string> StartServer(absl::FunctionRef<bool()> give_up);

  Kind kind_ = Kind::kServer;
  std::filesystem::path file_;
  std::filesystem::path scratch_;
  std::vector<std::string> warnings_;
  std::optional<ChildProcess> server_;
  int revivals_ = 0;
  std::unique_ptr<Connection> connection_;
};

}  // namespace squall::ui
