// `verify` and `diff`.

#include "server/session/verify.h"

#include <atomic>
#include <chrono>
#include <mutex>
#include <set>
#include <thread>

#include "common/base/files.h"
#include "common/base/os.h"
#include "tools/arguments.h"
#include "tools/commands.h"
#include "tools/findings.h"
#include "tools/report.h"

namespace squall {
namespace {

struct VerifyFlags {
  std::vector<std::string> paths;
  std::string against;
  std::optional<double> tolerance;
  std::string junit;
  std::string report;
  std::string shard;
  std::optional<uint64_t> jobs;
  BackendOptions backend;
};

// In order, so that every machine cuts the same shards.
absl::StatusOr<std::vector<std::string>> FindSessions(const std::vector<std::string>& paths) {
  namespace fs = std::filesystem;
  std::set<std::string> files;
  for (const std::string& path : paths) {
    std::error_code error;
    if (!fs::is_directory(path, error)) {
      files.insert(path);
      continue;
    }
    bool found = false;
    for (fs::recursive_directory_iterator
             it(path, fs::directory_options::follow_directory_symlink, error),
         end;
         !error && it != end; it.increment(error)) {
      if (ExtensionOf(it->path()) != ".squall") continue;
      files.insert(it->path().string());
      found = true;
    }
    if (error) return Unavailable("cannot list {}: {}", path, error.message());
    if (!found) return BadInput("there is no .squall file in {}", path);
  }
  return std::vector(files.begin(), files.end());
}

absl::StatusOr<std::vector<Case>> CasesOfShard(const VerifyFlags& flags) {
  const size_t slash = flags.shard.find('/');
  const double index =
      flags.shard.empty() ? 1 : ParseNumber(flags.shard.substr(0, slash)).value_or(0);
  const double count =
      flags.shard.empty() ? 1 : ParseNumber(flags.shard.substr(slash + 1)).value_or(0);
  if ((!flags.shard.empty() && slash == std::string::npos) || index < 1 || index > count ||
      count > 1e9 || index != std::floor(index) || count != std::floor(count)) {
    return BadInput("--shard is {}; it must be I/N with I from 1 to N, as in 2/8", flags.shard);
  }
  ASSIGN_OR_RETURN(const std::vector<std::string> files, FindSessions(flags.paths));
  std::vector<Case> cases;
  for (auto i = static_cast<size_t>(index) - 1; i < files.size(); i += static_cast<size_t>(count)) {
    cases.push_back({.file = files[i],
                     .other_file = flags.against,
                     .tolerance = flags.tolerance.value_or(kDefaultTolerance)});
  }
  return cases;
}

// Prints each as it ends, unless `quiet`.
absl::Status VerifyInParallel(std::vector<Case>& cases, const VerifyFlags& flags, bool quiet) {
  const size_t jobs = std::min<size_t>(
      flags.jobs.value_or(std::max(std::thread::hardware_concurrency(), 1U)), cases.size());
  BackendOptions backend = flags.backend;
  if (jobs > 1 && backend.threads == 0) backend.threads = 1;
  std::vector<std::unique_ptr<Compute>> computes(jobs);
  for (auto& compute : computes) {
    ASSIGN_OR_RETURN(compute, OpenBackend(backend));
  }
  std::atomic<size_t> next = 0;
  std::mutex printing;
  const auto work = [&](Compute* compute) {
    for (size_t i = next++; i < cases.size(); i = next++) {
      const auto start = std::chrono::steady_clock::now();
      cases[i].findings = VerifyFile(cases[i], *compute);
      cases[i].seconds =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      const std::lock_guard lock(printing);
      if (!cases[i].findings.ok()) {
        fmt::print(stderr, "error: {}\n", MessageOf(cases[i].findings.status()));
      } else if (!quiet) {
        fmt::print("{}", cases[i].AsText());
      }
    }
  };
  std::vector<std::jthread> threads;
  threads.reserve(jobs);
  for (const auto& compute : computes) threads.emplace_back(work, compute.get());
  return absl::OkStatus();
}

absl::StatusOr<int> VerifySessions(const VerifyFlags& flags, bool json) {
  if (IsSessionFile(flags.junit))
    return BadInput("--junit needs a name for the report, and {} is a session", flags.junit);
  ASSIGN_OR_RETURN(std::vector<Case> cases, CasesOfShard(flags));
  RETURN_IF_ERROR(VerifyInParallel(cases, flags, json));
  if (!flags.junit.empty()) RETURN_IF_ERROR(WriteFileAtomically(flags.junit, JUnitReport(cases)));
  if (!flags.report.empty()) RETURN_IF_ERROR(WriteReport(flags.report, cases, flags.backend));
  int exit_code = kExitDone;
  size_t passed = 0;
  Json sessions = Json::array();
  for (const Case& one : cases) {
    exit_code = std::max(exit_code, one.ExitCode());
    passed += one.ExitCode() == kExitDone ? 1 : 0;
    sessions.push_back(one.AsJson());
  }
  Print(json, {{"passed", passed}, {"failed", cases.size() - passed}, {"sessions", sessions}},
        cases.size() == 1
            ? ""
            : fmt::format("{} of {} passed", passed, Counted(cases.size(), "session")));
  return exit_code;
}

struct DiffFlags {
  std::string before;
  std::string after;
  std::optional<double> tolerance;
  std::string report;
  BackendOptions backend;
};

absl::StatusOr<int> DiffSessions(const DiffFlags& flags, bool json) {
  ASSIGN_OR_RETURN(const std::unique_ptr<Session> before, OpenSession(flags.before));
  ASSIGN_OR_RETURN(const std::unique_ptr<Session> after, OpenSession(flags.after));
  RETURN_IF_ERROR(WithContext(flags.before, before->CheckWhole()));
  RETURN_IF_ERROR(WithContext(flags.after, after->CheckWhole()));
  Case pair{.file = flags.before,
            .other_file = flags.after,
            .is_pair = true,
            .sealed = before->sealed() && after->sealed(),
            .tolerance = flags.tolerance.value_or(0)};
  ASSIGN_OR_RETURN(pair.findings, Diff(*before, *after, pair.tolerance));
  if (!flags.report.empty()) RETURN_IF_ERROR(WriteReport(flags.report, {pair}, flags.backend));
  Print(json, pair.AsJson(), pair.AsText());
  return pair.ExitCode();
}

}  // namespace

void AddVerify(CommandLine& line) {
  auto [command, flags] =
      Declare(line, kSessionCommands, "verify", "Simulate sessions again, and compare every tick",
              VerifySessions);
  command.Texts("SESSION!", flags.paths, "Session files, or folders of them");
  command.Text("--against SCENE", flags.against,
               "Play them on this scene as it is today, or on their own in this folder");
  command.Number("--tolerance X", flags.tolerance, 0, 1e6,
                 "In m and m/s, with --against or a changed revision; 0.01 if not given");
  command.Text("--junit FILE", flags.junit, "Write a JUnit report");
  command.Text("--report DIR", flags.report, "Write a page with plots and pictures");
  command.Text("--shard I/N", flags.shard, "Take only part I of N, counted from 1");
  command.Count("--jobs N", flags.jobs, 1, 1024, "Sessions at once; one a core if not given");
  command.Backend(flags.backend);
}

void AddDiff(CommandLine& line) {
  auto [command, flags] = Declare(line, kSessionCommands, "diff",
                                  "Find where two sessions part, and by how much", DiffSessions);
  command.Text("A!", flags.before, "A session file");
  command.Text("B!", flags.after, "Another");
  command.Number("--tolerance X", flags.tolerance, 0, 1e6,
                 "Pass if they stay this close, in m and m/s");
  command.Text("--report DIR", flags.report, "Write a page with plots and pictures");
  command.Backend(flags.backend);
}

}  // namespace squall
