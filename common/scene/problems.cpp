#include "common/scene/problems.h"

#include <algorithm>

namespace squall {

bool Problems::full() const {
  constexpr size_t kMostListed = 100;
  return listed_.size() >= kMostListed;
}

void Problems::Add(Problem problem) {
  ++count_;
  if (!full()) listed_.push_back(std::move(problem));
}

absl::Status Problems::ToStatus(std::string_view file) const {
  if (empty()) return absl::OkStatus();
  std::vector<Problem> sorted = listed_;
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const Problem& a, const Problem& b) { return a.line < b.line; });
  std::string text;
  for (const Problem& problem : sorted) {
    if (!text.empty()) text += '\n';
    if (!file.empty()) {
      text +=
          problem.line > 0 ? fmt::format("{}:{}: ", file, problem.line) : fmt::format("{}: ", file);
    }
    text += problem.message;
  }
  if (count_ > listed_.size()) text += fmt::format("\nand {} more", count_ - listed_.size());
  return BadInput("{}", text);
}

}  // namespace squall
