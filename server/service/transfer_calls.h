// The calls that carry more than one message can hold. Each frees itself.
#pragma once

#include <grpcpp/support/server_callback.h>

#include "server/service/stages.h"

namespace squall {

grpc::ServerWriteReactor<v1::GetAssetResponse>* StartGetAssetCall(
    Stages& stages, const v1::GetAssetRequest& request);

grpc::ServerReadReactor<v1::PutAssetRequest>* StartPutAssetCall(Stages& stages,
                                                                v1::PutAssetResponse& response);

grpc::ServerReadReactor<v1::ImportModelRequest>* StartImportModelCall(
    Stages& stages, v1::ImportModelResponse& response);
grpc::ServerWriteReactor<v1::CaptureResponse>* StartCaptureCall(Stages& stages,
                                                                const v1::CaptureRequest& request);

}  // namespace squall
