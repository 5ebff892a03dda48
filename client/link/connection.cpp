#include "client/link/connection.h"

#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <charconv>
#include <mutex>
#include <set>

#include "common/assets/asset.h"
#include "common/base/text.h"
#include "squall/v1/service.grpc.pb.h"

namespace squall {
namespace {

using Stub = v1::Squall::Stub;

constexpr std::chrono::seconds kConnectTimeout{10};
constexpr size_t kUploadPieceBytes = size_t{1} << 20;
constexpr size_t kMaxAssetDownloadBytes = size_t{512} << 20;
constexpr int kMaxMessageBytes = 1 << 30;

bool IsLoopback(std::string_view address) {
  const std::string host = ToLower(address.substr(0, address.rfind(':')));
  return host == "localhost" || host == "[::1]" || host == "0.0.0.0" || host.starts_with("127.");
}

std::shared_ptr<grpc::Channel> MakeChannel(std::string_view address) {
  grpc::ChannelArguments arguments;
  if (IsLoopback(address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 15'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 15'000);
  // A paused stage sends nothing, and its loss must still be noticed.
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 2'000);
  // Otherwise a new channel inherits the back-off of an earlier one to the same address.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetMaxReceiveMessageSize(kMaxMessageBytes);
  return grpc::CreateCustomChannel(fmt::format("dns:///{}", address),
                                   grpc::InsecureChannelCredentials(), arguments);
}

absl::Status NoServer(std::string_view address) {
  return Unavailable("no server answers at {}; start squall-server, or check the address", address);
}

}  // namespace

// The calls under way on one connection.
class CallList {
 public:
  void Add(grpc::ClientContext& context) {
    const std::lock_guard lock(mutex_);
    if (cancelled_) context.TryCancel();
    contexts_.insert(&context);
  }
  void Remove(grpc::ClientContext& context) {
    const std::lock_guard lock(mutex_);
    contexts_.erase(&context);
  }
  void CancelAll() {
    const std::lock_guard lock(mutex_);
    cancelled_ = true;
    for (grpc::ClientContext* context : contexts_) context->TryCancel();
  }
  bool cancelled() const {
    const std::lock_guard lock(mutex_);
    return cancelled_;
  }

 private:
  mutable std::mutex mutex_;
  std::set<grpc::ClientContext*> contexts_;
  bool cancelled_ = false;
};

namespace {

// One call, listed for as long as it lives.
class Call {
 public:
  Call(CallList& list, const std::string& address) : list_(list), address_(address) {
    list_.Add(context_);
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() { list_.Remove(context_); }

  grpc::ClientContext* context() { return &context_; }

  absl::Status Translate(const grpc::Status& status) const {
    if (status.ok()) return absl::OkStatus();
    if (list_.cancelled()) return absl::CancelledError("the call was cancelled");
    // A server that shuts down cancels its calls.
    const grpc::StatusCode code = status.error_code();
    if (code == grpc::UNAVAILABLE || code == grpc::CANCELLED) return NoServer(address_);
    return {static_cast<absl::StatusCode>(code), status.error_message()};
  }

 private:
  CallList& list_;
  const std::string& address_;
  grpc::ClientContext context_;
};

class GrpcWatchStream final : public WatchStream {
 public:
  GrpcWatchStream(Stub& stub, CallList& calls, const std::string& address)
      : call_(calls, address), stream_(stub.Watch(call_.context())) {}

  ~GrpcWatchStream() override { End().IgnoreError(); }

  absl::StatusOr<v1::Update> Read() override {
    std::string joined;
    v1::WatchResponse response;
    while (stream_->Read(&response)) {
      if (response.has_update()) return std::move(*response.mutable_update());
      joined += response.piece().data();
      if (joined.size() <= kMaxMessageBytes && !response.piece().last()) continue;
      v1::Update update;
      if (response.piece().last() && update.ParseFromString(joined)) return update;
      End().IgnoreError();
      return Damaged("the server sent an update that cannot be read");
    }
    RETURN_IF_ERROR(Finish());
    return Unavailable("the server has ended the stream");
  }

  void Write(const v1::WatchRequest& request) override {
    const std::lock_guard lock(mutex_);
    if (!finished_) stream_->Write(request);
  }

 private:
  absl::Status End() {
    call_.context()->TryCancel();
    return Finish();
  }

  absl::Status Finish() {
    const std::lock_guard lock(mutex_);
    if (std::exchange(finished_, true)) return absl::OkStatus();
    return call_.Translate(stream_->Finish());
  }

  Call call_;
  std::unique_ptr<grpc::ClientReaderWriter<v1::WatchRequest, v1::WatchResponse>> stream_;
  std::mutex mutex_;
  bool finished_ = false;
};

template <typename Response>
absl::Status Drain(Call& call, grpc::ClientReader<Response>& reader, Connection::Sink sink) {
  absl::Status taken;
  Response response;
  while (reader.Read(&response)) {
    if (taken.ok()) taken = sink(response.data());
    if (!taken.ok()) call.context()->TryCancel();
  }
  const absl::Status finished = call.Translate(reader.Finish());
  return taken.ok() ? finished : taken;
}

}  // namespace

bool IsAddress(std::string_view text) {
  const size_t colon = text.rfind(':');
  if (colon == std::string_view::npos || colon == 0) return false;
  const std::string_view host = text.substr(0, colon);
  const char* const end = text.data() + text.size();
  uint16_t port = 0;
  const auto [stop, error] = std::from_chars(text.data() + colon + 1, end, port);
  if (error != std::errc() || stop != end || port == 0) return false;
  const bool bracketed = host.size() > 2 && host.front() == '[' && host.back() == ']';
  const std::string_view name = bracketed ? host.substr(1, host.size() - 2) : host;
  return std::all_of(name.begin(), name.end(), [&](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_' || (bracketed && c == ':');
  });
}

class Connection::Channel {
 public:
  Channel(std::string to, std::shared_ptr<grpc::Channel> over)
      : address(std::move(to)), transport(std::move(over)), stub(transport) {}

  template <typename Request, typename Response>
  absl::StatusOr<Response> Unary(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                                              Response*),
                                 const Request& request) {
    Call call(calls, address);
    Response response;
    RETURN_IF_ERROR(call.Translate((stub.*method)(call.context(), request, &response)));
    return response;
  }

  const std::string address;
  const std::shared_ptr<grpc::Channel> transport;
  Stub stub;
  CallList calls;
};

absl::StatusOr<std::unique_ptr<Connection>> Connection::Open(std::string_view address) {
  if (!IsAddress(address)) {
    return BadInput("\"{}\" is not an address; write HOST:PORT, such as {}", address,
                    kDefaultAddress);
  }
  auto channel = std::make_unique<Channel>(std::string(address), MakeChannel(address));
  const auto deadline = std::chrono::system_clock::now() + kConnectTimeout;
  while (true) {
    const grpc_connectivity_state state = channel->transport->GetState(/*try_to_connect=*/true);
    if (state == GRPC_CHANNEL_READY) break;
    if (state == GRPC_CHANNEL_TRANSIENT_FAILURE ||
        !channel->transport->WaitForStateChange(state, deadline)) {
      return NoServer(address);
    }
  }
  return std::unique_ptr<Connection>(new Connection(std::move(channel)));
}

Connection::Connection(std::unique_ptr<Channel> channel) : channel_(std::move(channel)) {}

Connection::~Connection() = default;

const std::string& Connection::address() const { return channel_->address; }

std::unique_ptr<Connection> Connection::Share() const {
  return std::unique_ptr<Connection>(
      new Connection(std::make_unique<Channel>(channel_->address, channel_->transport)));
}

void Connection::Cancel() { channel_->calls.CancelAll(); }

bool Connection::WaitUntilConnected(std::chrono::milliseconds timeout) {
  return channel_->transport->WaitForConnected(std::chrono::system_clock::now() + timeout);
}

absl::StatusOr<v1::GetSceneResponse> Connection::GetScene(const v1::GetSceneRequest& request) {
  return channel_->Unary(&Stub::GetScene, request);
}

absl::StatusOr<v1::GetValueResponse> Connection::GetValue(const v1::GetValueRequest& request) {
  return channel_->Unary(&Stub::GetValue, request);
}

absl::StatusOr<v1::EditResponse> Connection::Edit(const v1::EditRequest& request) {
  return channel_->Unary(&Stub::Edit, request);
}

absl::StatusOr<v1::ControlResponse> Connection::Control(const v1::ControlRequest& request) {
  return channel_->Unary(&Stub::Control, request);
}

absl::StatusOr<v1::GetFrameResponse> Connection::GetFrame(const v1::GetFrameRequest& request) {
  return channel_->Unary(&Stub::GetFrame, request);
}

absl::StatusOr<v1::ListStagesResponse> Connection::ListStages(
    const v1::ListStagesRequest& request) {
  return channel_->Unary(&Stub::ListStages, request);
}

absl::StatusOr<v1::OpenStageResponse> Connection::OpenStage(const v1::OpenStageRequest& request) {
  return channel_->Unary(&Stub::OpenStage, request);
}

absl::StatusOr<v1::CloseStageResponse> Connection::CloseStage(
    const v1::CloseStageRequest& request) {
  return channel_->Unary(&Stub::CloseStage, request);
}

absl::StatusOr<v1::AddMarkResponse> Connection::AddMark(const v1::AddMarkRequest& request) {
  return channel_->Unary(&Stub::AddMark, request);
}

absl::StatusOr<v1::GetHistoryResponse> Connection::GetHistory(
    const v1::GetHistoryRequest& request) {
  return channel_->Unary(&Stub::GetHistory, request);
}

absl::StatusOr<std::string> Connection::GetAsset(std::string_view hash) {
  v1::GetAssetRequest request;
  request.set_hash(std::string(hash));
  Call call(channel_->calls, channel_->address);
  std::string bytes;
  const auto append = [&](std::string_view piece) {
    if (bytes.size() + piece.size() > kMaxAssetDownloadBytes) {
      return Damaged("asset {} is over {}", hash, FormatBytes(kMaxAssetDownloadBytes));
    }
    bytes += piece;
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(Drain(call, *channel_->stub.GetAsset(call.context(), request), append));
  if (HashAsset(bytes) != hash) return Damaged("asset {} arrived damaged", hash);
  return bytes;
}

absl::StatusOr<std::string> Connection::PutAsset(std::string_view bytes) {
  Call call(channel_->calls, channel_->address);
  v1::PutAssetResponse response;
  const auto writer = channel_->stub.PutAsset(call.context(), &response);
  v1::PutAssetRequest request;
  for (size_t at = 0; at < bytes.size(); at += kUploadPieceBytes) {
    request.set_data(std::string(bytes.substr(at, kUploadPieceBytes)));
    if (!writer->Write(request)) break;
  }
  writer->WritesDone();
  RETURN_IF_ERROR(call.Translate(writer->Finish()));
  return response.hash();
}

absl::Status Connection::Capture(const v1::CaptureRequest& request, Sink sink) {
  Call call(channel_->calls, channel_->address);
  return Drain(call, *channel_->stub.Capture(call.context(), request), sink);
}

std::unique_ptr<WatchStream> Connection::Watch() {
  return std::make_unique<GrpcWatchStream>(channel_->stub, channel_->calls, channel_->address);
}

}  // namespace squall
