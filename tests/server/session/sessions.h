// What the tests of sessions share.
#pragma once

#include "server/session/copy.h"
#include "server/session/database.h"
#include "server/session/verify.h"
#include "tests/support/lab.h"

namespace squall {

// Small, so that hundreds of replays are quick, but with every kind of state.
inline constexpr std::string_view kSmallScene = R"(
ambient: {speed: 4}
volume: {cells: [8, 4, 8], center: [0, 2, 0]}
actors: {cart: {loop: true, keys: [{at: 0, position: [-4, 1, 0]}, {at: 1, position: [4, 1, 0]}]}}
motors: {wake: {kind: wake, parent: cart}, fan: {position: [-2, 1, 0], strength: 5}}
probes: {ear: {position: [0, 1, 0]}}
timeline: [{at: 2, spawn: motors.blast, to: {kind: omni}}, {at: 3, remove: motors.blast}]
)";

// 600 ticks, with `motors.fan.strength` changed at every hundredth, and a mark at 250.
inline void RecordSmallSession(const std::filesystem::path& file,
                               std::string_view scene = kSmallScene) {
  Lab lab(scene);
  lab.Record(file);
  for (int tick = 100; tick <= 600; tick += 100) {
    lab.Run(100);
    Must(lab.Edit({fmt::format("motors.fan.strength={}", tick / 20)}));
  }
  v1::Mark mark;
  mark.set_tick(250);
  mark.set_note("look'); DROP TABLE marks; --");
  lab.recorder().RecordMark(mark);
  Must(lab.recorder().Seal());
}

// A session, open and ready to play, with a store that holds only what the file gives it.
struct Deck {
  explicit Deck(const std::filesystem::path& file, Player::Options options = {})
      : session(Must(Session::Open(file))),
        player(Must(Player::Create(*session, assets, *compute, std::move(options)))) {}

  uint64_t HashAt(uint64_t tick) const {
    Must(player->Seek(tick));
    return player->world().hash();
  }

  AssetStore assets;
  std::unique_ptr<Compute> compute = Must(OpenBackend({.backend = Backend::kCpu, .threads = 1}));
  std::unique_ptr<Session> session;
  std::unique_ptr<Player> player;
};

inline absl::StatusOr<Findings> VerifyFile(const std::filesystem::path& file,
                                           const VerifyOptions& options = {},
                                           Backend backend = Backend::kCpu) {
  AssetStore own;
  ASSIGN_OR_RETURN(const auto session, Session::Open(file));
  return Verify(*session, options.against ? Lab::Assets() : own,
                *Must(OpenBackend({.backend = backend, .threads = 1})), options);
}

inline void RunSql(const std::filesystem::path& file, const std::vector<std::string>& statements) {
  const auto database = Must(Database::Open(file, Database::Access::kWrite));
  for (const std::string& statement : statements) Must(database->Run(statement));
}

}  // namespace squall
