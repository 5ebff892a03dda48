#pragma once

#include <grpcpp/grpcpp.h>

#include <cmath>
#include <random>

#include "common/scene/schema.h"
#include "squall/v1/service.grpc.pb.h"
#include "tests/support/support.h"

namespace squall {

// The game's end of a Drive call.
class ScriptedGame {
 public:
  ScriptedGame(const std::string& address, const v1::GameSetup& setup)
      : stub_(grpc::CreateChannel(address, grpc::InsecureChannelCredentials())),
        stream_(stub_.Drive(&context_)) {
    v1::DriveRequest request;
    *request.mutable_setup() = setup;
    stream_->Write(request);
  }

  absl::StatusOr<v1::DriveResponse> Play(const v1::GameFrame& frame) {
    v1::DriveRequest request;
    *request.mutable_frame() = frame;
    v1::DriveResponse response;
    if (stream_->Write(request) && stream_->Read(&response)) return response;
    return BadInput("{}", stream_->Finish().error_message());
  }

  void Crash() { context_.TryCancel(); }

  // Between 1/144 and 1/30 s, at random.
  double NextFrameSeconds() { return 1 / std::uniform_real_distribution(30.0, 144.0)(random_); }

  // 50 figures that walk in circles, far from the origin, with 60 joints that all swing.
  static void AddCrowd(v1::GameFrame& frame, bool with_names) {
    for (int actor = 0; actor < 50; ++actor) {
      v1::GamePose& pose = *frame.add_poses();
      pose.set_actor(fmt::format("extra_{}", actor));
      const double heading = frame.time() * 0.3 + actor;
      SetVector(pose.mutable_position(),
                {100 + 5 * std::cos(heading), 0, 4 * actor + 5 * std::sin(heading)});
      for (const double part : {0.0, std::sin(heading / 2), 0.0, std::cos(heading / 2)})
        pose.add_rotation(static_cast<float>(part));
      for (int joint = 0; joint < 60; ++joint) {
        if (with_names) pose.add_joint_names(fmt::format("joint_{}", joint));
        const double swing = 0.4 * std::sin(frame.time() * (5 + 0.03 * actor) + joint);
        for (const double part : {0.01 * joint, 0.03 * joint, 0.5 * swing, std::sin(swing / 2), 0.0,
                                  0.0, std::cos(swing / 2)}) {
          pose.add_joints(static_cast<float>(part));
        }
      }
    }
  }

 private:
  v1::Squall::Stub stub_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReaderWriter<v1::DriveRequest, v1::DriveResponse>> stream_;
  std::mt19937 random_{5};
};

}  // namespace squall
