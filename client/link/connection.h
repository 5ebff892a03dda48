// The server's API as blocking calls. proto/squall/v1/service.proto documents each of them.
#pragma once

#include <absl/functional/function_ref.h>

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "common/base/status.h"
#include "squall/v1/service.pb.h"

namespace squall {

inline constexpr std::string_view kDefaultAddress = "127.0.0.1:50551";

// Whether the text has the form HOST:PORT. An IPv6 host goes in square brackets.
bool IsAddress(std::string_view text);

// What a server with access control asks for. Without either, the link is plain.
struct Credentials {
  std::filesystem::path ca_file;  // The server's certificate, or its authority's.
  std::string token;

  // From SQUALL_CA and SQUALL_TOKEN, with `ca_file` in place of the first if it is given.
  static Credentials FromEnvironment(const std::filesystem::path& ca_file = {});
};

// SQUALL_SERVER, or else kDefaultAddress.
std::string DefaultServer();

// An open Watch call. One thread may read while any others write. Destroying it ends the call.
class WatchStream {
 public:
  virtual ~WatchStream() = default;

  // Waits for the next update, and joins it if it comes in pieces. A failure ends the stream.
  virtual absl::StatusOr<v1::Update> Read() = 0;
  // If the stream has broken, Read says so.
  virtual void Write(const v1::WatchRequest& request) = 0;
};

// Any thread may call any method. A failure has the code and the message that the server gave; a
// server that is missing or lost is Unavailable.
class Connection {
 public:
  // Returns once the server has answered, or as soon as it is clear that it will not.
  // `server` is HOST:PORT, or an invitation, which needs no credentials.
  static absl::StatusOr<std::unique_ptr<Connection>> Open(std::string_view server,
                                                          const Credentials& credentials = {});

  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  const std::string& address() const;

  // Another connection over the same socket, which can be cancelled by itself.
  std::unique_ptr<Connection> Share() const;
  // Ends the calls under way, and fails all later ones, with Cancelled.
  void Cancel();
  // After a loss, waits that long for the server to be back.
  bool WaitUntilConnected(std::chrono::milliseconds timeout);

  absl::StatusOr<v1::GetSceneResponse> GetScene(const v1::GetSceneRequest& request);
  absl::StatusOr<v1::GetValueResponse> GetValue(const v1::GetValueRequest& request);
  absl::StatusOr<v1::EditResponse> Edit(const v1::EditRequest& request);
  absl::StatusOr<v1::ControlResponse> Control(const v1::ControlRequest& request);
  absl::StatusOr<v1::GetFrameResponse> GetFrame(const v1::GetFrameRequest& request);
  absl::StatusOr<v1::ListStagesResponse> ListStages(const v1::ListStagesRequest& request);
  absl::StatusOr<v1::OpenStageResponse> OpenStage(const v1::OpenStageRequest& request);
  absl::StatusOr<v1::CloseStageResponse> CloseStage(const v1::CloseStageRequest& request);
  absl::StatusOr<v1::AddMarkResponse> AddMark(const v1::AddMarkRequest& request);
  absl::StatusOr<v1::GetHistoryResponse> GetHistory(const v1::GetHistoryRequest& request);

  absl::StatusOr<v1::GetStatusResponse> GetStatus(const v1::GetStatusRequest& request);

  // The asset's bytes, checked against the hash.
  absl::StatusOr<std::string> GetAsset(std::string_view hash);
  // Returns the hash.
  absl::StatusOr<std::string> PutAsset(std::string_view bytes);

  // Hands over the file's pieces in order. A failure of the sink ends the call, and is returned.
  using Sink = absl::FunctionRef<absl::Status(std::string_view piece)>;
  absl::Status Capture(const v1::CaptureRequest& request, Sink sink);

  // The stream must not outlive the connection.
  std::unique_ptr<WatchStream> Watch();

 private:
  class Channel;
  explicit Connection(std::unique_ptr<Channel> channel);

  std::unique_ptr<Channel> channel_;
};

}  // namespace squall
