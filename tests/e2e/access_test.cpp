#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>

#include "common/base/files.h"
#include "tests/e2e/served.h"

namespace squall {
namespace {

class Access : public testing::Test {
 protected:
  void SetUp() override {
    desk.Json({"access", "init", "keys"});
    for (const std::string role : {"view", "edit", "admin"})
      tokens[role] = AddToken(role + "er", role);
    server.emplace(
        desk, std::vector<std::string>{"scene.yaml", "--access", "keys", "--record", "a.squall"},
        With(tokens["admin"]));
  }

  std::string AddToken(const std::string& name, const std::string& role) const {
    return desk.Json({"access", "add", "keys", name, "--role", role})["token"];
  }

  Credentials With(const std::string& token) const { return {desk / "keys/cert.pem", token}; }

  // Sends one empty request, as any kind of method will take, and reads to the end.
  grpc::StatusCode Call(const google::protobuf::MethodDescriptor& method,
                        const std::string& token) const {
    grpc::GenericStub stub(grpc::CreateChannel(
        server->address,
        grpc::SslCredentials({.pem_root_certs = Must(ReadFile(desk / "keys/cert.pem", 1 << 20))})));
    grpc::ClientContext context;
    if (!token.empty()) context.AddMetadata("authorization", "Bearer " + token);
    grpc::CompletionQueue queue;
    const auto done = [&] {
      void* tag = nullptr;
      bool ok = false;
      return queue.Next(&tag, &ok) && ok;
    };
    const auto call = stub.PrepareCall(&context, "/squall.v1.Squall/" + method.name(), &queue);
    call->StartCall(&queue);
    done();
    const grpc::Slice nothing(std::string{});
    call->WriteLast(grpc::ByteBuffer(&nothing, 1), {}, &queue);
    done();
    grpc::ByteBuffer answer;
    call->Read(&answer, &queue);
    if (done() && method.server_streaming()) context.TryCancel();
    grpc::Status status;
    call->Finish(&status, &queue);
    done();
    return status.error_code();
  }

  Desk desk;
  std::map<std::string, std::string> tokens;
  std::optional<Served> server;
};

TEST_F(Access, EveryMethodRefusesAMissingWrongRevokedOrTooLowToken) {
  const std::string revoked = AddToken("leaver", "admin");
  const auto& service = *v1::Update::descriptor()->file()->FindServiceByName("Squall");
  EXPECT_EQ(Call(*service.FindMethodByName("GetScene"), revoked), grpc::OK);
  desk.Json({"access", "revoke", "keys", "leaver"});
  ASSERT_GE(service.method_count(), 17);
  for (int i = 0; i < service.method_count(); ++i) {
    const google::protobuf::MethodDescriptor& method = *service.method(i);
    SCOPED_TRACE(method.name());
    for (const std::string& token : {std::string(), std::string("guess"), revoked}) {
      EXPECT_EQ(Call(method, token), grpc::UNAUTHENTICATED);
    }
    const v1::Role needed = method.options().GetExtension(v1::role);
    ASSERT_NE(needed, v1::ROLE_UNSPECIFIED);
    for (const auto& [word, role] :
         {std::pair{"view", v1::VIEW}, {"edit", v1::EDIT}, {"admin", v1::ADMIN}}) {
      const grpc::StatusCode code = Call(method, tokens[word]);
      // An empty request is for the main stage, which a viewer may not steer.
      const bool steers =
          role == v1::VIEW && (method.name() == "Control" || method.name() == "CloseStage");
      EXPECT_NE(code, grpc::UNAUTHENTICATED);
      EXPECT_EQ(code == grpc::PERMISSION_DENIED, role < needed || steers) << word;
    }
  }
}

TEST_F(Access, RevokingEndsAStreamThatIsOpen) {
  const auto connection = Must(Connection::Open(server->address, With(tokens["view"])));
  const auto stream = connection->Watch();
  stream->Write({});
  Must(stream->Read());
  desk.Json({"access", "revoke", "keys", "viewer"});
  absl::Status status;
  EXPECT_TRUE(Eventually([&] { return !(status = stream->Read().status()).ok(); }));
  EXPECT_THAT(status, FailsWith("revoked"));
}

TEST_F(Access, AnInvitationIsAllThatItTakesAndItsTokenIsKeptNowhere) {
  const nlohmann::json added =
      desk.Json({"access", "add", "keys", "home", "--role", "edit", "--invite", server->address});
  std::string invitation = added["invitation"];
  desk.Json({"set", "motors.fan.strength=7", "--server", invitation});
  EXPECT_EQ(server->Get("motors.fan.strength").number_value(), 7);

  invitation.back() = invitation.back() == '0' ? '1' : '0';
  const Finished impostor = desk.Squall({"get", "seed", "--server", invitation});
  EXPECT_NE(impostor.exit_code, 0);
  EXPECT_THAT(impostor.err, testing::HasSubstr("not the one that the invitation is for"));
  EXPECT_THAT(impostor.err, testing::Not(testing::HasSubstr(added["token"].get<std::string>())));
  EXPECT_THAT(Connection::Open(server->address), FailsWith("--ca"));

  server->process.Stop();
  EXPECT_EQ(desk.Json({"info", "a.squall"})["history"][0]["author"], "home");
  for (const auto& entry : std::filesystem::recursive_directory_iterator(desk.path())) {
    if (!entry.is_regular_file()) continue;
    EXPECT_EQ(Must(ReadFile(entry.path(), 1 << 30)).find(added["token"]), std::string::npos)
        << entry.path();
  }
}

}  // namespace
}  // namespace squall
