#include "tests/server/session/sessions.h"

namespace squall {
namespace {

TEST(Golden, EverySessionStillPlaysAndThoseOfTodaysRevisionsAreExact) {
  int exact = 0;
  for (const auto& entry : std::filesystem::directory_iterator(ProjectPath("tests/golden"))) {
    if (entry.path().extension() != ".squall") continue;
    SCOPED_TRACE(entry.path().filename());
    const Deck deck(entry.path());
    ASSERT_OK(deck.player->Seek(deck.session->end_tick()));
    EXPECT_EQ(deck.session->marks().at(0).note(), "A mark");
    EXPECT_EQ(deck.player->world().scene().effective().motors().at("jet").strength(), 50);
    if (!Must(VerifyFile(entry.path())).revisions.empty()) continue;
    ++exact;
    for (const Backend backend : {Backend::kCpu, Backend::kVulkan}) {
      EXPECT_EQ(VerdictName(Must(VerifyFile(entry.path(), {}, backend)).verdict), "exact");
    }
  }
  EXPECT_GT(exact, 0) << "a revision has risen, so record another: see tests/golden/README.md";
}

}  // namespace
}  // namespace squall
