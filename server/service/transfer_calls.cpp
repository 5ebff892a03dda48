#include "server/service/transfer_calls.h"

#include <grpcpp/grpcpp.h>

#include <fstream>

#include "common/assets/limits.h"
#include "server/service/grpc_status.h"

namespace squall {
namespace {

constexpr size_t kPieceBytes = size_t{1} << 20;

template <typename Response>
class Download final : public grpc::ServerWriteReactor<Response> {
 public:
  // Returns the next piece, and an empty one at the end.
  using Source = std::function<absl::StatusOr<std::string>()>;

  void Send(absl::StatusOr<Source> source) {
    if (!source.ok()) return this->Finish(ToGrpc(source.status()));
    source_ = *std::move(source);
    OnWriteDone(true);
  }

  void OnWriteDone(bool ok) override {
    if (!ok) return this->Finish(grpc::Status::CANCELLED);
    absl::StatusOr<std::string> piece = source_();
    if (!piece.ok() || piece->empty()) return this->Finish(ToGrpc(piece.status()));
    response_.set_data(*std::move(piece));
    this->StartWrite(&response_);
  }

  void OnDone() override { delete this; }

 private:
  Source source_;
  Response response_;
};

class Upload final : public grpc::ServerReadReactor<v1::PutAssetRequest> {
 public:
  Upload(Stages& stages, v1::PutAssetResponse& response) : stages_(stages), response_(response) {
    StartRead(&request_);
  }

  void OnReadDone(bool ok) override {
    if (!ok) return Store();
    if (bytes_.size() + request_.data().size() > kMaxAssetBytes) {
      return Finish(ToGrpc(BadInput("an upload has at most {}", FormatBytes(kMaxAssetBytes))));
    }
    bytes_ += request_.data();
    StartRead(&request_);
  }

  void OnDone() override { delete this; }

 private:
  void Store() {
    stages_.PutAsset(std::move(bytes_), [this](absl::StatusOr<v1::PutAssetResponse> result) {
      if (result.ok()) response_ = *result;
      Finish(ToGrpc(result.status()));
    });
  }

  Stages& stages_;
  v1::PutAssetResponse& response_;
  v1::PutAssetRequest request_;
  std::string bytes_;
};

}  // namespace

grpc::ServerWriteReactor<v1::GetAssetResponse>* StartGetAssetCall(
    Stages& stages, const v1::GetAssetRequest& request) {
  auto* call = new Download<v1::GetAssetResponse>;
  const std::shared_ptr<const Asset> asset = stages.assets().Find(request.hash());
  if (asset == nullptr) {
    call->Send(absl::NotFoundError("the server has no asset with that hash"));
    return call;
  }
  call->Send([asset, sent = size_t{0}]() mutable -> absl::StatusOr<std::string> {
    std::string piece = asset->bytes.substr(sent, kPieceBytes);
    sent += piece.size();
    return piece;
  });
  return call;
}

grpc::ServerReadReactor<v1::PutAssetRequest>* StartPutAssetCall(Stages& stages,
                                                                v1::PutAssetResponse& response) {
  return new Upload(stages, response);
}

grpc::ServerWriteReactor<v1::CaptureResponse>* StartCaptureCall(Stages& stages,
                                                                const v1::CaptureRequest& request) {
  auto* call = new Download<v1::CaptureResponse>;
  stages.Capture(request, [call](absl::StatusOr<OutputFile> file) {
    if (!file.ok()) return call->Send(file.status());
    // The file is removed on return, and lives on for as long as it is open.
    const auto stream = std::make_shared<std::ifstream>(file->draft(), std::ios::binary);
    call->Send([stream]() -> absl::StatusOr<std::string> {
      std::string piece(kPieceBytes, '\0');
      stream->read(piece.data(), kPieceBytes);
      if (stream->fail() && !stream->eof())
        return Unavailable("the server cannot read its copy of the session");
      piece.resize(stream->gcount());
      return piece;
    });
  });
  return call;
}

}  // namespace squall
