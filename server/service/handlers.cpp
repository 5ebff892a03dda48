#include "server/service/handlers.h"

#include "absl/strings/match.h"
#include "common/base/os.h"
#include "common/scene/access.h"
#include "server/service/drive_call.h"
#include "server/service/grpc_status.h"
#include "server/service/pacer.h"
#include "server/service/transfer_calls.h"
#include "server/service/watch_call.h"
#include "squall/v1/service.grpc.pb.h"

namespace squall {
namespace {

using Context = grpc::CallbackServerContext;
using Unary = grpc::ServerUnaryReactor;

// Ends a streaming call that cannot begin.
template <typename Reactor>
class Refusal final : public Reactor {
 public:
  explicit Refusal(const absl::Status& reason) { this->Finish(ToGrpc(reason)); }
  void OnDone() override { delete this; }
};

// Each method has a request type of its own. One that declares no role needs the highest.
v1::Role RoleFor(const Descriptor* request) {
  const google::protobuf::ServiceDescriptor& service =
      *request->file()->pool()->FindServiceByName("squall.v1.Squall");
  for (int i = 0; i < service.method_count(); ++i) {
    const auto& options = service.method(i)->options();
    if (service.method(i)->input_type() == request && options.HasExtension(v1::role)) {
      return options.GetExtension(v1::role);
    }
  }
  return v1::ADMIN;
}

std::string_view TokenOf(const Context& context) {
  constexpr std::string_view kScheme = "Bearer ";
  const auto header = context.client_metadata().find("authorization");
  if (header == context.client_metadata().end()) return {};
  const absl::string_view text(header->second.data(), header->second.size());
  if (!absl::StartsWithIgnoreCase(text, {kScheme.data(), kScheme.size()})) return {};
  return {text.data() + kScheme.size(), text.size() - kScheme.size()};
}

absl::Status ReadScene(const StageView& view, const v1::GetSceneRequest& /*request*/,
                       v1::GetSceneResponse& response) {
  *response.mutable_scene() = view.Scene();
  *response.mutable_status() = view.status;
  return absl::OkStatus();
}

absl::Status ReadValue(const StageView& view, const v1::GetValueRequest& request,
                       v1::GetValueResponse& response) {
  ASSIGN_OR_RETURN(*response.mutable_value(),
                   GetValue(view.world.scene().effective(), request.path()));
  return absl::OkStatus();
}

absl::Status ReadFrame(const StageView& view, const v1::GetFrameRequest& request,
                       v1::GetFrameResponse& response) {
  RETURN_IF_ERROR(CheckSubscription(request.subscription()));
  *response.mutable_frame() = view.world.Publish(request.subscription());
  KeepOnlyWanted(request.subscription(), *response.mutable_frame());
  return absl::OkStatus();
}

// They admit, translate and delegate. A request lasts until its answer.
class Handlers final : public v1::Squall::CallbackService {
 public:
  Handlers(Gate& gate, const std::atomic<Stages*>& serving) : gate_(gate), serving_(serving) {}

 private:
  Stages& stages() const { return *serving_; }

  template <typename Request>
  absl::StatusOr<Caller> Admit(const Context& context) {
    static const v1::Role role = RoleFor(Request::descriptor());
    ASSIGN_OR_RETURN(Caller caller, gate_.Admit(TokenOf(context), role, context.peer()));
    if (serving_ == nullptr) return Unavailable("the server is starting");
    return caller;
  }

  // `handle(caller, reply)` either fails, or sees that the reply is made.
  template <typename Request, typename Response, typename Handler>
  Unary* Answer(Context* context, const Request* /*request*/, Response* response, Handler handle) {
    Unary* reactor = context->DefaultReactor();
    const Reply<Response> reply = [reactor, response](absl::StatusOr<Response> result) {
      if (result.ok()) response->Swap(&*result);
      reactor->Finish(ToGrpc(result.status()));
    };
    const absl::StatusOr<Caller> caller = Admit<Request>(*context);
    if (const absl::Status status = caller.ok() ? handle(*caller, reply) : caller.status();
        !status.ok())
      reply(status);
    return reactor;
  }

  template <typename Request, typename Start>
  auto Stream(Context* context, Start start) {
    using Reactor = std::remove_pointer_t<decltype(start(Caller()))>;
    const absl::StatusOr<Caller> caller = Admit<Request>(*context);
    return caller.ok() ? start(*caller) : new Refusal<Reactor>(caller.status());
  }

  // `read` runs on the stage's thread.
  template <typename Request, typename Response>
  Unary* Read(Context* context, const Request* request, Response* response,
              absl::Status (*read)(const StageView&, const Request&, Response&)) {
    return Answer(context, request, response, [&](const Caller&, const Reply<Response>& reply) {
      ASSIGN_OR_RETURN(const std::shared_ptr<Stage> stage, stages().Find(request->stage()));
      stage->Inspect([request, read, reply](const StageView* view, const absl::Status& failure) {
        Response result;
        const absl::Status status = view != nullptr ? read(*view, *request, result) : failure;
        reply(status.ok() ? absl::StatusOr<Response>(std::move(result)) : status);
      });
      return absl::OkStatus();
    });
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
    return Answer(context, request, response, [&](const Caller& caller, const auto& reply) {
      RETURN_IF_ERROR(gate_.CountEdit(caller));
      v1::EditRequest signed_request = *request;
      signed_request.set_author(caller.NameOr(request->author()));
      stages().Edit(signed_request, reply);
      return absl::OkStatus();
    });
  }

  Unary* Control(Context* context, const v1::ControlRequest* request,
                 v1::ControlResponse* response) override {
    return Answer(context, request, response, [&](const Caller& caller, const auto& reply) {
      RETURN_IF_ERROR(Pacer::Check(*request));
      ASSIGN_OR_RETURN(const std::shared_ptr<Stage> stage, stages().Find(request->stage()));
      RETURN_IF_ERROR(stages().CheckMayControl(caller, request->stage()));
      stage->Control(*request, reply);
      return absl::OkStatus();
    });
  }

  Unary* OpenStage(Context* context, const v1::OpenStageRequest* request,
                   v1::OpenStageResponse* response) override {
    return Answer(context, request, response, [&](const Caller& caller, const auto& reply) {
      stages().Open(*request, caller, reply);
      return absl::OkStatus();
    });
  }

  Unary* CloseStage(Context* context, const v1::CloseStageRequest* request,
                    v1::CloseStageResponse* response) override {
    return Answer(context, request, response, [&](const Caller& caller, const auto& reply) {
      RETURN_IF_ERROR(stages().CheckMayControl(caller, request->stage()));
      stages().CloseStage(*request, reply);
      return absl::OkStatus();
    });
  }

  Unary* AddMark(Context* context, const v1::AddMarkRequest* request,
                 v1::AddMarkResponse* response) override {
    return Answer(context, request, response, [&](const Caller& caller, const auto& reply) {
      v1::AddMarkRequest signed_request = *request;
      signed_request.mutable_mark()->set_author(caller.NameOr(request->mark().author()));
      stages().AddMark(signed_request, reply);
      return absl::OkStatus();
    });
  }

  Unary* GetHistory(Context* context, const v1::GetHistoryRequest* request,
                    v1::GetHistoryResponse* response) override {
    return Answer(context, request, response, [&](const Caller&, const auto& reply) {
      stages().GetHistory(*request, reply);
      return absl::OkStatus();
    });
  }

  Unary* ListStages(Context* context, const v1::ListStagesRequest* request,
                    v1::ListStagesResponse* response) override {
    return Answer(context, request, response, [&](const Caller&, const auto& reply) {
      stages().List(reply);
      return absl::OkStatus();
    });
  }

  absl::StatusOr<v1::GetStatusResponse> StatusWith(
      const absl::StatusOr<v1::ListStagesResponse>& list) const {
    RETURN_IF_ERROR(list.status());
    v1::GetStatusResponse status;
    status.set_version(SQUALL_VERSION);
    status.set_uptime_seconds(std::chrono::duration<double>(SteadyClock::now() - started_).count());
    status.set_memory_bytes(ResidentBytes());
    *status.mutable_stages() = list->stages();
    for (v1::ClientStatus& client : stages().Clients()) *status.add_clients() = std::move(client);
    return status;
  }

  Unary* GetStatus(Context* context, const v1::GetStatusRequest* request,
                   v1::GetStatusResponse* response) override {
    return Answer(context, request, response, [&](const Caller&, const auto& reply) {
      stages().List([this, reply](const absl::StatusOr<v1::ListStagesResponse>& list) {
        reply(StatusWith(list));
      });
      return absl::OkStatus();
    });
  }

  WatchReactor* Watch(Context* context) override {
    return Stream<v1::WatchRequest>(
        context, [&](const Caller& caller) { return StartWatchCall(stages(), caller, watching_); });
  }

  DriveReactor* Drive(Context* context) override {
    return Stream<v1::DriveRequest>(
        context, [&](const Caller& caller) { return StartDriveCall(stages(), caller); });
  }

  grpc::ServerWriteReactor<v1::GetAssetResponse>* GetAsset(
      Context* context, const v1::GetAssetRequest* request) override {
    return Stream<v1::GetAssetRequest>(
        context, [&](const Caller&) { return StartGetAssetCall(stages(), *request); });
  }

  grpc::ServerReadReactor<v1::PutAssetRequest>* PutAsset(Context* context,
                                                         v1::PutAssetResponse* response) override {
    return Stream<v1::PutAssetRequest>(
        context, [&](const Caller&) { return StartPutAssetCall(stages(), *response); });
  }

  grpc::ServerReadReactor<v1::ImportModelRequest>* ImportModel(
      Context* context, v1::ImportModelResponse* response) override {
    return Stream<v1::ImportModelRequest>(
        context, [&](const Caller&) { return StartImportModelCall(stages(), *response); });
  }

  grpc::ServerWriteReactor<v1::CaptureResponse>* Capture(
      Context* context, const v1::CaptureRequest* request) override {
    return Stream<v1::CaptureRequest>(
        context, [&](const Caller&) { return StartCaptureCall(stages(), *request); });
  }

  Gate& gate_;
  const std::atomic<Stages*>& serving_;
  const SteadyClock::time_point started_ = SteadyClock::now();
  std::atomic<int> watching_ = 0;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeHandlers(Gate& gate, const std::atomic<Stages*>& serving) {
  return std::make_unique<Handlers>(gate, serving);
}

}  // namespace squall
