#include "common/base/os.h"

#include "common/base/files.h"
#include "tests/support/support.h"

namespace squall {
namespace {

TEST(Files, AWriteReplacesTheFileBehindALinkAndLeavesNoDraft) {
  const TempFolder folder;
  const auto file = folder.Write("a.txt", "old");
  std::filesystem::create_symlink(file, folder / "link");
  ASSERT_OK(WriteFileAtomically(folder / "link", "new"));
  EXPECT_EQ(Must(ReadFile(file, 10)), "new");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST(Files, FailuresNameTheFileAndTheCause) {
  const TempFolder folder;
  EXPECT_THAT(ReadFile(folder / "gone", 10), FailsWith("gone: no such file"));
  EXPECT_THAT(ReadFile(folder.path(), 10), FailsWith("is not a file"));
  EXPECT_THAT(ReadFile(folder.Write("big", "12345"), 4), FailsWith("the limit is 4 bytes"));
  EXPECT_THAT(WriteFileAtomically(folder / "no/such", ""), FailsWith("folder does not exist"));
}

TEST(ChildProcess, PassesArgumentsAsTextAndReportsTheExitCode) {
  const Finished finished =
      RunCommand({"sh", "-c", R"(echo "$0 $WORD"; echo oops >&2; exit 4)", "$HOME"},
                 {.environment = {"WORD=wind"}});
  EXPECT_EQ(finished.out, "$HOME wind\n");
  EXPECT_EQ(finished.err, "oops\n");
  EXPECT_EQ(finished.exit_code, 4);
}

TEST(ChildProcess, AMissingProgramIsAnError) {
  EXPECT_THAT(ChildProcess::Start({"no-such-program"}, {}), FailsWith("cannot start no-such"));
}

}  // namespace
}  // namespace squall
