#include "server/compute/known_answers.h"

#include <algorithm>
#include <vector>

#include "common/base/status.h"
#include "server/compute/kernel_source.h"

namespace squall {
namespace kernel {
namespace {

struct KnownAnswers : Bindings {
#include "shaders/sim/check/known_answers.comp"
};

}  // namespace
}  // namespace kernel

absl::Status CheckKnownAnswers(Compute& compute) {
  constexpr int kThreads = 256;
  constexpr int kAnswersEach = 14;
  const Kernel test{"check/known_answers.comp", kernel::RunPlain<kernel::KnownAnswers>};
  const glm::ivec3 threads(kThreads, 1, 1);

  std::vector<uint32_t> expected(size_t{kThreads} * kAnswersEach);
  test.plain({&kAnswersEach, {expected.data()}, threads, &compute.workers()});

  ASSIGN_OR_RETURN(auto buffer, compute.CreateBuffer(std::span(expected).size_bytes()));
  compute.Dispatch(test, kAnswersEach, {buffer.get()}, threads);
  const std::span<const uint32_t> answers = compute.Read<uint32_t>(*buffer);
  RETURN_IF_ERROR(compute.Finish());

  const auto [wrong, right] = std::ranges::mismatch(answers, expected);
  if (wrong == answers.end()) return absl::OkStatus();
  return Unavailable(
      "{} does not compute exactly (sum {} of the known-answer test gave {:08x}, not {:08x}), "
      "so only the CPU back end can be used",
      compute.device(), (wrong - answers.begin()) % kAnswersEach, *wrong, *right);
}

}  // namespace squall
