#include "pipeline/cards/greedy.h"

#include <cmath>
#include <numeric>

#include "common/math/exact.h"

namespace squall::cards {
namespace {

// A patch that is nearly edge-on to a plane would vanish from it.
constexpr float kLeastFacing = 0.3F;

double AreaOf(std::span<const Patch> patches) {
  double area = 0;
  for (const Patch& patch : patches) area += patch.area;
  return area;
}

// The score of every candidate plane. Each patch votes once for each direction, for the whole range
// of offsets that would hold it, and takes its votes back when it is claimed. So the cost follows
// patches times directions, however many cards there are. Votes are integers, and cancel exactly.
class Ballot {
 public:
  Ballot(std::span<const Patch> patches, float error)
      : error_(error),
        step_(std::max(error / 2, 0.002F)),
        offsets_(static_cast<int>(2 * kReach / step_) + 2),
        votes_per_area_(static_cast<float>(0x1p40 / AreaOf(patches))),
        // Turning a plane to the next direction moves it by about the error at the model's edge.
        directions_(HalfGeodesicSphere(std::clamp(static_cast<int>(0.3F / error), 2, 20))),
        changes_(directions_.size() * (offsets_ + 1)) {
    Vote(patches, 1);
  }

  void Vote(std::span<const Patch> patches, int sign) {
    constexpr size_t kBatch = 256;  // Stays in the cache for all the directions.
    for (size_t first = 0; first < patches.size(); first += kBatch) {
      const auto batch = patches.subspan(first, std::min(kBatch, patches.size() - first));
      for (size_t i = 0; i < directions_.size(); ++i) VoteAlong(i, batch, sign);
    }
  }

  std::optional<Plane> Winner() const {
    std::optional<Plane> winner;
    int64_t most = 0;
    for (size_t i = 0; i < directions_.size(); ++i) {
      int64_t score = 0;
      for (int offset = 0; offset < offsets_; ++offset) {
        score += changes_[i * (offsets_ + 1) + offset];
        if (score <= most) continue;
        most = score;
        winner = {directions_[i], static_cast<float>(offset) * step_ - kReach};
      }
    }
    return winner;
  }

 private:
  // Planes further than this from the middle miss the model's box.
  static constexpr float kReach = 0.87F;

  void VoteAlong(size_t direction, std::span<const Patch> patches, int sign) {
    const Plane lowest{directions_[direction], -kReach};
    int64_t* changes = &changes_[direction * (offsets_ + 1)];
    const float per_step = 1 / step_;
    for (const Patch& patch : patches) {
      const glm::vec3 heights = lowest.HeightsOf(patch);
      const float from = (std::max(std::max(heights.x, heights.y), heights.z) - error_) * per_step;
      const float to = (std::min(std::min(heights.x, heights.y), heights.z) + error_) * per_step;
      const int begin = std::clamp(static_cast<int>(from + 1), 0, offsets_);
      const int end = std::clamp(static_cast<int>(to + 1), begin, offsets_);
      const float facing = lowest.Facing(patch);
      const int64_t votes = static_cast<int64_t>(facing * patch.area * votes_per_area_) *
                            (facing >= kLeastFacing ? sign : 0);
      changes[begin] += votes;
      changes[end] -= votes;
    }
  }

  float error_;
  float step_;
  int offsets_;
  float votes_per_area_;
  std::vector<glm::vec3> directions_;
  // For each direction, how the score changes from one offset to the next.
  std::vector<int64_t> changes_;
};

bool Holds(const Plane& plane, const Patch& patch, float error) {
  return plane.Facing(patch) >= kLeastFacing && plane.DistanceTo(patch) <= error;
}

// Candidates are only so close together. Fitting one to what it holds finds a flat face exactly.
// Returns the plane and its score.
std::pair<Plane, double> Settle(Plane plane, std::span<const Patch> patches,
                                std::span<const uint32_t> left, float error) {
  std::pair best(plane, 0.0);
  for (int round = 0; round < 3; ++round) {
    PlaneFit fit;
    double score = 0;
    for (const uint32_t index : left) {
      if (!Holds(plane, patches[index], error)) continue;
      fit.Add(patches[index]);
      score += patches[index].area * plane.Facing(patches[index]);
    }
    if (score < best.second) break;
    best = {plane, score};
    plane = fit.Solve(plane, TiltCost(error));
  }
  return best;
}

// Patches that are left when the planes run out get -1.
absl::StatusOr<Assignment> ClaimGreedily(std::span<const Patch> patches, float error,
                                         int most_planes, Progress progress) {
  Assignment chosen{.plane_of_patch = std::vector<int>(patches.size(), -1), .error = error};
  std::vector<uint32_t> left(patches.size());
  std::iota(left.begin(), left.end(), 0);
  Ballot ballot(patches, error);
  std::vector<Patch> claimed;
  while (!left.empty() && std::ssize(chosen.planes) < most_planes) {
    RETURN_IF_ERROR(progress(1 - static_cast<double>(left.size()) / patches.size()));
    auto [plane, score] = Settle(ballot.Winner().value_or(Plane{}), patches, left, error);
    // At a very small error, a patch may lie between all the candidates.
    const Patch& first = patches[left.front()];
    const Plane own{first.normal, glm::dot(first.normal, first.center())};
    if (score == 0) plane = Settle(own, patches, left, error).first;
    claimed.clear();
    std::erase_if(left, [&, &taker = plane](uint32_t index) {
      if (!Holds(taker, patches[index], error)) return false;
      chosen.plane_of_patch[index] = static_cast<int>(chosen.planes.size());
      claimed.push_back(patches[index]);
      return true;
    });
    ballot.Vote(claimed, -1);
    chosen.planes.push_back(plane);
  }
  chosen.capped = !left.empty();
  return chosen;
}

// Tries larger and larger errors on a few of the patches, until next to nothing is left over.
absl::StatusOr<float> ErrorThatFits(std::span<const Patch> patches, float error, int most_planes,
                                    Progress progress) {
  constexpr size_t kSample = 4000;
  constexpr double kLeftOver = 0.02;
  std::vector<Patch> sample;
  for (uint32_t i = 0; i < patches.size(); ++i) {
    if (patches.size() <= kSample || kernel::MixBits(i) % patches.size() < kSample) {
      sample.push_back(patches[i]);
    }
  }
  while (error < 1) {
    ASSIGN_OR_RETURN(const Assignment tried, ClaimGreedily(sample, error, most_planes,
                                                           [&](double) { return progress(0); }));
    double left = 0;
    for (size_t i = 0; i < sample.size(); ++i) {
      if (tried.plane_of_patch[i] < 0) left += sample[i].area;
    }
    left /= AreaOf(sample);
    if (left <= kLeftOver) break;
    error *= static_cast<float>(1.1 + left);
  }
  return error;
}

}  // namespace

absl::StatusOr<Assignment> ChoosePlanes(std::span<const Patch> patches, float error,
                                        int most_planes, Progress progress) {
  ASSIGN_OR_RETURN(const float fitting, ErrorThatFits(patches, error, most_planes, progress));
  ASSIGN_OR_RETURN(Assignment chosen, ClaimGreedily(patches, fitting, most_planes, progress));
  chosen.capped = chosen.capped || fitting > error;
  for (size_t i = 0; i < patches.size(); ++i) {
    if (chosen.plane_of_patch[i] >= 0) continue;
    const auto best = std::ranges::min_element(chosen.planes, {}, [&](const Plane& plane) {
      return FlatteningCost(patches[i], plane, TiltCost(fitting));
    });
    chosen.plane_of_patch[i] = static_cast<int>(best - chosen.planes.begin());
  }
  return chosen;
}

}  // namespace squall::cards
