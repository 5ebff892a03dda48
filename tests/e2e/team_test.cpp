// Several people on one server.

#include <grpcpp/grpcpp.h>

#include <list>
#include <random>

#include "client/link/edit_stack.h"
#include "common/assets/model.h"
#include "common/scene/compare.h"
#include "squall/v1/service.grpc.pb.h"
#include "tests/e2e/relay.h"
#include "tests/e2e/served.h"
#include "tests/pipeline/import/sample_files.h"

namespace squall {
namespace {

struct Teammate {
  Teammate(const std::string& address, const std::string& name,
           const std::filesystem::path& cache = {})
      : connection(Must(Connection::Open(address))),
        link(*connection, assets, {.author = name, .cache_folder = cache}),
        edits(link, [this](const absl::Status& status) { refusals += status.ok() ? 0 : 1; }) {
    Until([this] { return link.ready(); });
  }

  template <typename Condition>
  void Until(Condition holds) {
    if (!Eventually([&] { return link.Poll(), holds(); }))
      throw std::runtime_error("it never came to be");
  }
  bool settled() const {
    return !edits.busy() && link.unsent_edits() == 0 && link.scene().settled();
  }
  void Settle() {
    Until([this] { return settled(); });
  }

  std::unique_ptr<Connection> connection;
  AssetStore assets;
  Link link;
  EditStack edits;
  int refusals = 0;
};

void DoSomething(Teammate& teammate, std::mt19937& random) {
  const std::string motor = fmt::format("motors.m{}", random() % 6);
  const std::string number = std::to_string(1 + random() % 90);
  const auto make = [&](const std::vector<std::string>& assignments) {
    teammate.edits.Make("Edit", EditOf(assignments));
  };
  switch (random() % 10) {
    case 0:
    case 1:
      return teammate.edits.Undo();
    case 2:
      return teammate.edits.Redo();
    case 3:
      return make({motor + "="});
    case 4:
    case 5:
      return make({motor + "={kind: omni}"});
    case 6:
      return make({"ambient.speed=" + number, motor + ".position.x=" + number});
    default:
      return make({motor + ".strength=" + number});
  }
}

TEST(Team, TenThousandEditsAndUndosThroughDroppedLinksLeaveEveryMirrorEqual) {
  const Desk desk;
  Served server(desk, {"scene.yaml", "--record", "a.squall"});
  std::list<Relay> relays;
  std::list<Teammate> team;
  for (int i = 0; i < 4; ++i)
    team.emplace_back(relays.emplace_back(server.address, Relay::Quality{}).address(),
                      std::to_string(i));
  std::mt19937 random(2);
  for (int round = 0; round < 250; ++round) {
    for (Teammate& teammate : team) {
      teammate.Until([&] { return teammate.link.unsent_edits() < 5; });
      for (int i = 0; i < 10; ++i) DoSomething(teammate, random);
    }
    if (round % 8 == 0) std::next(relays.begin(), round / 8 % 4)->Cut();
  }
  for (Teammate& teammate : team) teammate.Settle();
  const v1::SceneView truth = server.Scene().scene();
  for (Teammate& teammate : team) {
    teammate.Until([&] { return teammate.link.scene().view().revision() == truth.revision(); });
    EXPECT_TRUE(CompareScenes(teammate.link.scene().CopyAuthored(), truth.authored()).empty());
    EXPECT_TRUE(CompareScenes(teammate.link.scene().view().effective(), truth.effective()).empty());
    EXPECT_GT(teammate.refusals, 0);
  }
  EXPECT_EQ(server.process.Stop(), 0);
  EXPECT_GT(desk.Json({"info", "a.squall"})["edits"], 4000);
  EXPECT_EQ(VerdictOf(desk, "a.squall"), "exact");
}

TEST(Team, UndoTakesBackOnlyOnesOwnDragAndOthersSeeWhoIsHere) {
  const Desk desk;
  const Served server(desk, {"scene.yaml"});
  Teammate first(server.address, "first");
  std::optional<Teammate> second(std::in_place, server.address, "second");
  for (int strength = 6; strength < 30; ++strength) {
    first.edits.Make("Drag", EditOf({fmt::format("motors.fan.strength={}", strength)}),
                     {.gesture = 1});
  }
  second->edits.Make("Set", EditOf({"motors.fan.radius=3"}));
  v1::Person person;
  person.add_selection("motors.fan");
  second->link.ShowPresence(person);
  first.Settle();
  second->Settle();
  EXPECT_EQ(server.Get("motors.fan.strength").number_value(), 29);
  first.edits.Undo();
  first.Settle();
  EXPECT_EQ(server.Get("motors.fan.strength").number_value(), 5);
  EXPECT_EQ(server.Get("motors.fan.radius").number_value(), 3);

  first.Until([&] { return !first.link.others().empty(); });
  EXPECT_EQ(first.link.others()[0].name(), "second");
  EXPECT_EQ(first.link.others()[0].selection(0), "motors.fan");
  EXPECT_EQ(desk.Json({"status", "--server", server.address})["clients"].size(), 2u);
  second.reset();
  first.Until([&] { return first.link.others().empty(); });
}

TEST(Team, AFloodOfEditsIsRefusedByNameAndOthersStillGetThrough) {
  const Desk desk;
  const Served server(desk, {"scene.yaml", "--no-record"});
  const Relay own_socket(server.address, {});
  const auto flooder = Must(Connection::Open(own_socket.address()));
  std::atomic<bool> stopped = false;
  const auto give_up = std::chrono::steady_clock::now() + std::chrono::seconds(60);
  std::vector<std::jthread> flood(16);
  for (std::jthread& thread : flood) {
    thread = std::jthread([&] {
      v1::EditRequest request;
      *request.mutable_edit() = EditOf({"ambient.speed=3"});
      while (!stopped && std::chrono::steady_clock::now() < give_up) {
        const absl::Status status = flooder->Edit(request).status();
        if (status.ok()) continue;
        EXPECT_THAT(status, FailsWith("1,000 edits a second"));
        stopped = true;
      }
    });
  }
  flood.clear();
  EXPECT_TRUE(stopped);
  EXPECT_OK(server.Edit({"ambient.speed=9"}));
}

absl::StatusOr<v1::ImportModelResponse> Upload(
    const Served& server, const std::vector<std::pair<std::string, std::string>>& files) {
  v1::Squall::Stub stub(grpc::CreateChannel(server.address, grpc::InsecureChannelCredentials()));
  grpc::ClientContext context;
  v1::ImportModelResponse response;
  const auto writer = stub.ImportModel(&context, &response);
  for (const auto& [name, bytes] : files) {
    v1::ImportModelRequest request;
    request.set_name(name);
    request.set_data(bytes);
    writer->Write(request);
  }
  writer->WritesDone();
  const grpc::Status status = writer->Finish();
  if (!status.ok()) return BadInput("{}", status.error_message());
  return response;
}

TEST(Team, AnUploadReachesEveryoneAndIsCachedByContent) {
  const Desk desk;
  const Served server(desk, {"scene.yaml"});
  const GltfSample sample;
  const std::string hash =
      Must(Upload(server, {{"a.gltf", sample.json.dump()}, {"a.bin", sample.buffer}})).hash();
  Must(server.Edit({fmt::format("models.card={{file: a.gltf, asset: '{}'}}", hash)}));
  Teammate other(server.address, "other", desk / "assets");
  other.Until([&] { return other.assets.Find(hash) != nullptr; });
  EXPECT_EQ(TriangleCount(*Must(other.assets.Model(hash))), 1u);
  EXPECT_EQ(AssetCache(desk / "assets").Find(hash), Must(server.connection->GetAsset(hash)));
}

TEST(Team, AnUploadCannotReferToTheServersFiles) {
  const Desk desk;
  const Served server(desk, {"scene.yaml"});
  GltfSample sample;
  const std::string outside = desk.Write("a.bin", sample.buffer).string();
  for (const std::string& uri : {outside, "../../../../../.." + outside, std::string("a.bin")}) {
    sample.json["buffers"][0]["uri"] = uri;
    EXPECT_THAT(Upload(server, {{"a.gltf", sample.json.dump()}}), FailsWith("a.bin")) << uri;
  }
  EXPECT_THAT(Upload(server, {{"../a.gltf", sample.json.dump()}}), FailsWith("../a.gltf"));
}

TEST(Team, ASavedSceneIsTakenInAndABrokenOneLeavesTheStageAsItWas) {
  const Desk desk;
  const Served server(desk, {"scene.yaml"});
  Must(server.Edit({"motors.fan.radius=3"}));
  const std::string scene(kServedScene);
  desk.Write("scene.yaml", scene + "cameras: {main: {fov: 500}}\n");
  ASSERT_TRUE(Eventually([&] { return !server.Scene().status().notice().empty(); }));
  EXPECT_THAT(server.Scene().status().notice(), testing::HasSubstr("cameras.main.fov"));
  EXPECT_TRUE(server.Frame().cameras().empty());

  desk.Write("scene.yaml", scene + "cameras: {main: {fov: 50}}\n");
  ASSERT_TRUE(Eventually([&] { return server.Scene().status().notice().empty(); }));
  EXPECT_EQ(server.Get("cameras.main.fov").number_value(), 50);
  EXPECT_EQ(server.Get("motors.fan.radius").number_value(), 3);
}

TEST(Team, ASceneThatWasSavedBeforeItsModelIsTakenInWhenThatComes) {
  const Desk desk;
  const Served server(desk, {"scene.yaml"});
  const auto notice_has = [&](std::string_view text) {
    return Eventually(
        [&] { return server.Scene().status().notice().find(text) != std::string::npos; });
  };
  desk.Write("scene.yaml", "");
  ASSERT_TRUE(notice_has("empty"));
  desk.Write("scene.yaml", std::string(kServedScene) + "models: {a: {file: art/a.gltf}}");
  ASSERT_TRUE(notice_has("no such file"));
  const GltfSample sample;
  desk.Write("art/a.bin", sample.buffer);
  desk.Write("art/a.gltf", sample.json.dump());
  EXPECT_TRUE(Eventually([&] { return server.Get("models.a").has_struct_value(); }));
}

TEST(Team, AModelThatIsExportedAgainIsTakenIn) {
  const Desk desk;
  GltfSample sample;
  desk.Write("a.bin", sample.buffer);
  desk.Write("a.gltf", sample.json.dump());
  const Served server(desk, {"a.gltf"});
  const std::string before = server.Get("models.a.asset").string_value();
  ASSERT_NE(before, "");
  sample.Merge(R"({"nodes": [{"mesh": 0, "scale": [2, 2, 2]}]})");
  desk.Write("a.gltf", sample.json.dump());
  EXPECT_TRUE(Eventually([&] { return server.Get("models.a.asset").string_value() != before; }));
}

}  // namespace
}  // namespace squall
