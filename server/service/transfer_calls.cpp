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

std::string_view FileNameIn(const v1::PutAssetRequest& /*request*/) { return {}; }
std::string_view FileNameIn(const v1::ImportModelRequest& request) { return request.name(); }

template <typename Request, typename Response>
class Upload final : public grpc::ServerReadReactor<Request> {
 public:
  using Store = void (Stages::*)(std::vector<UploadedFile>, Reply<Response>);

  Upload(Stages& stages, Store store, Response& response)
      : stages_(stages), store_(store), response_(response) {
    ReadOn(stages.uploads().Begin());
  }

  void OnReadDone(bool ok) override {
    if (ok) return ReadOn(Take());
    (stages_.*store_)(std::move(files_), [this](absl::StatusOr<Response> result) {
      if (result.ok()) response_ = *result;
      this->Finish(ToGrpc(result.status()));
    });
  }
  void OnDone() override {
    stages_.uploads().End();
    delete this;
  }

 private:
  void ReadOn(const absl::Status& status) {
    status.ok() ? this->StartRead(&request_) : this->Finish(ToGrpc(status));
  }

  absl::Status Take() {
    constexpr size_t kMostFiles = 1024;
    const std::string_view name = FileNameIn(request_);
    if (files_.empty() || !name.empty()) files_.push_back({std::string(name)});
    bytes_ += name.size() + request_.data().size();
    if (bytes_ > kMaxAssetBytes || files_.size() > kMostFiles) {
      return BadInput("an upload has at most {}, in {} files", FormatBytes(kMaxAssetBytes),
                      kMostFiles);
    }
    files_.back().bytes += request_.data();
    return absl::OkStatus();
  }

  Stages& stages_;
  const Store store_;
  Response& response_;
  Request request_;
  std::vector<UploadedFile> files_;
  size_t bytes_ = 0;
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
  return new Upload<v1::PutAssetRequest, v1::PutAssetResponse>(stages, &Stages::PutAsset, response);
}

grpc::ServerReadReactor<v1::ImportModelRequest>* StartImportModelCall(
    Stages& stages, v1::ImportModelResponse& response) {
  return new Upload<v1::ImportModelRequest, v1::ImportModelResponse>(stages, &Stages::ImportModel,
                                                                     response);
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
