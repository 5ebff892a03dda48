#include "pipeline/cards/refine.h"

#include <limits>

namespace squall::cards {
namespace {

class Refiner {
 public:
  Refiner(std::span<const Patch> patches, Assignment& assignment)
      : patches_(patches),
        planes_(assignment.planes),
        owners_(assignment.plane_of_patch),
        tilt_cost_(TiltCost(assignment.error)),
        limit_(assignment.capped ? kNoLimit : assignment.error) {}

  // Returns how many moved.
  size_t MovePatches() {
    size_t moved = 0;
    for (size_t i = 0; i < patches_.size(); ++i) {
      const int best = BestPlaneFor(patches_[i]);
      if (best < 0 || best == owners_[i]) continue;
      owners_[i] = best;
      ++moved;
    }
    return moved;
  }

  void FitPlanes() {
    std::vector<std::vector<uint32_t>> members(planes_.size());
    std::vector<PlaneFit> fits(planes_.size());
    for (uint32_t i = 0; i < patches_.size(); ++i) {
      members[owners_[i]].push_back(i);
      fits[owners_[i]].Add(patches_[i]);
    }
    for (size_t index = 0; index < planes_.size(); ++index) {
      const Plane start = planes_[index];
      const Plane goal = fits[index].Solve(start, tilt_cost_);
      for (const float share : {1.0F, 0.5F, 0.25F}) {
        planes_[index] = {DirectionOr(glm::mix(start.normal, goal.normal, share), start.normal),
                          glm::mix(start.offset, goal.offset, share)};
        if (Rehouse(index, members)) break;
        planes_[index] = start;
      }
    }
  }

 private:
  static constexpr float kNoLimit = std::numeric_limits<float>::max();

  // -1 if none is within the limit.
  int BestPlaneFor(const Patch& patch) const {
    int best = -1;
    float least = kNoLimit;
    for (int index = 0; index < std::ssize(planes_); ++index) {
      const float cost = FlatteningCost(patch, planes_[index], tilt_cost_);
      if (cost >= least || planes_[index].DistanceTo(patch) > limit_) continue;
      least = cost;
      best = index;
    }
    return best;
  }

  // Finds other planes for the patches that one has moved away from: for all of them, or for none.
  bool Rehouse(size_t index, std::vector<std::vector<uint32_t>>& members) {
    if (limit_ == kNoLimit) return true;
    std::vector<std::pair<uint32_t, int>> moves;
    for (const uint32_t member : members[index]) {
      if (planes_[index].DistanceTo(patches_[member]) <= limit_) continue;
      moves.emplace_back(member, BestPlaneFor(patches_[member]));
      if (moves.back().second < 0) return false;
    }
    for (const auto& [member, plane] : moves) {
      owners_[member] = plane;
      members[plane].push_back(member);
    }
    return true;
  }

  std::span<const Patch> patches_;
  std::vector<Plane>& planes_;
  std::vector<int>& owners_;
  float tilt_cost_;
  float limit_;
};

}  // namespace

absl::Status Refine(std::span<const Patch> patches, Assignment& assignment, Progress progress) {
  constexpr int kMostRounds = 30;
  Refiner refiner(patches, assignment);
  refiner.MovePatches();
  for (int round = 0; round < kMostRounds; ++round) {
    RETURN_IF_ERROR(progress(static_cast<double>(round) / kMostRounds));
    refiner.FitPlanes();
    if (refiner.MovePatches() == 0) break;
  }
  return absl::OkStatus();
}

}  // namespace squall::cards
