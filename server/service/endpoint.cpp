#include "server/service/endpoint.h"

#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>
#include <spdlog/spdlog.h>

#include <charconv>

#include "common/scene/access.h"
#include "server/service/grpc_status.h"
#include "server/service/pacer.h"
#include "server/service/transfer_calls.h"
#include "server/service/watch_call.h"
#include "squall/v1/service.grpc.pb.h"

namespace squall {
namespace {

using Context = grpc::CallbackServerContext;
using Unary = grpc::ServerUnaryReactor;

absl::Status Starting() { return Unavailable("the server is starting"); }

// Ends a streaming call that cannot begin.
template <typename Reactor>
class Refusal final : public Reactor {
 public:
  Refusal() { this->Finish(ToGrpc(Starting())); }
  void OnDone() override { delete this; }
};

absl::StatusOr<std::string> HostOf(const std::string& address) {
  const size_t colon = address.rfind(':');
  const char* end = address.data() + address.size();
  uint16_t port = 0;
  if (colon != std::string::npos && colon != 0) {
    const std::string host = address.substr(0, colon);
    const auto [stop, error] = std::from_chars(address.data() + colon + 1, end, port);
    const bool plain =
        host.find_first_of(":/") == host.npos || (host.starts_with('[') && host.ends_with(']'));
    if (error == std::errc() && stop == end && plain && host != "unix") return host;
  }
  return BadInput("{} is not an address; write one like 127.0.0.1:50551", Quote(address));
}

bool IsLoopback(const std::string& host) {
  return host == "localhost" || host == "[::1]" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == std::string::npos);
}

}  // namespace

// Handlers translate and delegate.
class Endpoint::Service final : public v1::Squall::CallbackService {
 public:
  std::unique_ptr<grpc::Server> server;
  std::atomic<Stages*> serving = nullptr;

 private:
  template <typename Response, typename Handler>
  Unary* Answer(Context* context, Response* response, Handler handle) {
    Unary* reactor = context->DefaultReactor();
    const Reply<Response> reply = [reactor, response](absl::StatusOr<Response> result) {
      if (result.ok()) response->Swap(&*result);
      reactor->Finish(ToGrpc(result.status()));
    };
    if (Stages* stages = serving) {
      handle(*stages, reply);
    } else {
      reply(Starting());
    }
    return reactor;
  }

  template <typename Request, typename Response>
  Unary* Delegate(Context* context, const Request* request, Response* response,
                  void (Stages::*method)(const Request&, Reply<Response>)) {
    return Answer(context, response, [&](Stages& stages, const Reply<Response>& reply) {
      (stages.*method)(*request, reply);
    });
  }

  // `read` runs on the stage's thread. The request lasts until the answer.
  template <typename Request, typename Response>
  Unary* Read(Context* context, const Request* request, Response* response,
              absl::Status (*read)(const StageView&, const Request&, Response&)) {
    return Answer(context, response, [&](Stages& stages, const Reply<Response>& reply) {
      const absl::StatusOr<std::shared_ptr<Stage>> stage = stages.Find(request->stage());
      if (!stage.ok()) return reply(stage.status());
      (*stage)->Inspect([request, read, reply](const StageView* view, const absl::Status& failure) {
        Response result;
        const absl::Status status = view != nullptr ? read(*view, *request, result) : failure;
        reply(status.ok() ? absl::StatusOr<Response>(std::move(result)) : status);
      });
    });
  }

  static absl::Status ReadScene(const StageView& view, const v1::GetSceneRequest& /*request*/,
                                v1::GetSceneResponse& response) {
    *response.mutable_scene() = view.Scene();
    *response.mutable_status() = view.status;
    return absl::OkStatus();
  }

  static absl::Status ReadValue(const StageView& view, const v1::GetValueRequest& request,
                                v1::GetValueResponse& response) {
    ASSIGN_OR_RETURN(*response.mutable_value(),
                     squall::GetValue(view.world.scene().effective(), request.path()));
    return absl::OkStatus();
  }

  static absl::Status ReadFrame(const StageView& view, const v1::GetFrameRequest& request,
                                v1::GetFrameResponse& response) {
    RETURN_IF_ERROR(CheckSubscription(request.subscription()));
    *response.mutable_frame() = view.world.Publish(request.subscription());
    return absl::OkStatus();
  }

  Unary* GetScene(Context* context, const v1::GetSceneRequest* request,
                  v1::GetSceneResponse* response) override {
    return Read(context, request, response, ReadScene);
  }
  Unary* GetValue(Context* context, const v1::GetValueRequest* request,
                  v1::GetValueResponse* response) override {
    return Read(context, request, response, ReadValue);
  }
  Unary* GetFrame(Context* context, const v1::GetFrameRequest* request,
                  v1::GetFrameResponse* response) override {
    return Read(context, request, response, ReadFrame);
  }
  Unary* Edit(Context* context, const v1::EditRequest* request,
              v1::EditResponse* response) override {
    return Delegate(context, request, response, &Stages::Edit);
  }
  Unary* OpenStage(Context* context, const v1::OpenStageRequest* request,
                   v1::OpenStageResponse* response) override {
    return Delegate(context, request, response, &Stages::Open);
  }
  Unary* CloseStage(Context* context, const v1::CloseStageRequest* request,
                    v1::CloseStageResponse* response) override {
    return Delegate(context, request, response, &Stages::CloseStage);
  }
  Unary* AddMark(Context* context, const v1::AddMarkRequest* request,
                 v1::AddMarkResponse* response) override {
    return Delegate(context, request, response, &Stages::AddMark);
  }
  Unary* GetHistory(Context* context, const v1::GetHistoryRequest* request,
                    v1::GetHistoryResponse* response) override {
    return Delegate(context, request, response, &Stages::GetHistory);
  }
  Unary* ListStages(Context* context, const v1::ListStagesRequest* /*request*/,
                    v1::ListStagesResponse* response) override {
    return Answer(
        context, response,
        [](Stages& stages, const Reply<v1::ListStagesResponse>& reply) { stages.List(reply); });
  }
  Unary* Control(Context* context, const v1::ControlRequest* request,
                 v1::ControlResponse* response) override {
    return Answer(context, response, [&](Stages& stages, const Reply<v1::ControlResponse>& reply) {
      if (const absl::Status valid = Pacer::Check(*request); !valid.ok()) return reply(valid);
      const absl::StatusOr<std::shared_ptr<Stage>> stage = stages.Find(request->stage());
      if (!stage.ok()) return reply(stage.status());
      (*stage)->Control(*request, reply);
    });
  }

  WatchReactor* Watch(Context* /*context*/) override {
    return serving == nullptr ? new Refusal<WatchReactor> : StartWatchCall(*serving, watching_);
  }
  grpc::ServerWriteReactor<v1::GetAssetResponse>* GetAsset(
      Context* /*context*/, const v1::GetAssetRequest* request) override {
    if (serving == nullptr) return new Refusal<grpc::ServerWriteReactor<v1::GetAssetResponse>>;
    return StartGetAssetCall(*serving, *request);
  }
  grpc::ServerReadReactor<v1::PutAssetRequest>* PutAsset(Context* /*context*/,
                                                         v1::PutAssetResponse* response) override {
    if (serving == nullptr) return new Refusal<grpc::ServerReadReactor<v1::PutAssetRequest>>;
    return StartPutAssetCall(*serving, *response);
  }
  grpc::ServerWriteReactor<v1::CaptureResponse>* Capture(
      Context* /*context*/, const v1::CaptureRequest* request) override {
    if (serving == nullptr) return new Refusal<grpc::ServerWriteReactor<v1::CaptureResponse>>;
    return StartCaptureCall(*serving, *request);
  }

  std::atomic<int> watching_ = 0;
};

Endpoint::Endpoint() : service_(std::make_unique<Service>()) {}

absl::StatusOr<std::unique_ptr<Endpoint>> Endpoint::Listen(const std::string& address,
                                                           bool beyond_loopback) {
  ASSIGN_OR_RETURN(const std::string host, HostOf(address));
  if (!beyond_loopback && !IsLoopback(host)) {
    return BadInput(
        "anyone who can reach {} could edit the scene and fetch its models; add --insecure to "
        "allow that",
        address);
  }
  gpr_set_log_function([](gpr_log_func_args* log) { spdlog::debug("gRPC: {}", log->message); });
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  std::unique_ptr<Endpoint> endpoint(new Endpoint);
  grpc::ServerBuilder builder;
  int port = 0;
  builder.AddListeningPort(address, grpc::InsecureServerCredentials(), &port);
  // Or a second server would share the port without a word.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 20'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  builder.RegisterService(endpoint->service_.get());
  endpoint->service_->server = builder.BuildAndStart();
  if (endpoint->service_->server == nullptr || port == 0) {
    return Unavailable(
        "cannot listen on {}: the port is in use, or the host is not this machine; choose another "
        "with --listen",
        address);
  }
  endpoint->service_->server->GetHealthCheckService()->SetServingStatus(false);
  endpoint->address_ = fmt::format("{}:{}", host, port);
  return endpoint;
}

void Endpoint::Serve(Stages& stages) {
  service_->serving = &stages;
  service_->server->GetHealthCheckService()->SetServingStatus(true);
}

Endpoint::~Endpoint() {
  if (service_->server == nullptr) return;
  service_->server->Shutdown(std::chrono::system_clock::now() + std::chrono::seconds(1));
  service_->server = nullptr;
}

}  // namespace squall
