#include "tests/support/support.h"

#include <cstdlib>

#include "common/base/files.h"

namespace squall {
namespace {

// Gives each test program, and the programs that it starts, user folders of its own. Property
// tests repeat exactly unless RC_PARAMS asks for another seed.
class Isolation {
 public:
  Isolation() {
    setenv("XDG_CACHE_HOME", (home_ / "cache").c_str(), 1);
    setenv("XDG_STATE_HOME", (home_ / "state").c_str(), 1);
    setenv("XDG_CONFIG_HOME", (home_ / "config").c_str(), 1);
    setenv("RC_PARAMS", "seed=1", 0);
  }

 private:
  TempFolder home_;
};

const Isolation kIsolation;

}  // namespace

std::filesystem::path ProjectPath(std::string_view relative) {
  return std::filesystem::path(SQUALL_SOURCE_FOLDER) / relative;
}

std::filesystem::path SharedPath(std::string_view relative) {
  const std::filesystem::path folder =
      EnvironmentVariable("SQUALL_SHARED").value_or(ProjectPath("../shared"));
  return std::filesystem::absolute(folder / relative).lexically_normal();
}

TempFolder::TempFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "squall-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TempFolder::Write(std::string_view name, std::string_view bytes) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  Must(WriteFileAtomically(file, bytes));
  return file;
}

Finished RunCommand(const std::vector<std::string>& command, ChildProcess::Options options) {
  const TempFolder folder;
  options.error_file = folder / "err";
  ChildProcess child = Must(ChildProcess::Start(command, options));
  Finished finished;
  finished.out = child.ReadToEnd();
  finished.exit_code = child.Wait();
  finished.err = Must(ReadFile(options.error_file, SIZE_MAX));
  return finished;
}

std::string Program(std::string_view name) { return ProgramFolder() / name; }

}  // namespace squall
