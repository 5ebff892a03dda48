#include "common/gpu/timestamps.h"

namespace squall::gpu {

Timestamps::Timestamps(const Device& device, uint32_t most_stretches)
    : most_stretches_(most_stretches),
      microseconds_per_count_(device.info().limits.timestampPeriod / 1000.0) {
  if (device.info().timestamp_bits == 0) return;
  valid_mask_ = UINT64_MAX >> (64 - device.info().timestamp_bits);
  pool_ = device.logical().createQueryPool(
      {.queryType = vk::QueryType::eTimestamp, .queryCount = most_stretches + 1});
}

void Timestamps::Begin(const vk::raii::CommandBuffer& commands) {
  names_.clear();
  if (!*pool_) return;
  commands.resetQueryPool(*pool_, 0, most_stretches_ + 1);
  commands.writeTimestamp(vk::PipelineStageFlagBits::eBottomOfPipe, *pool_, 0);
}

void Timestamps::Mark(const vk::raii::CommandBuffer& commands, std::string_view name) {
  if (!*pool_ || names_.size() == most_stretches_) return;
  names_.emplace_back(name);
  commands.writeTimestamp(vk::PipelineStageFlagBits::eBottomOfPipe, *pool_, names_.size());
}

std::vector<Timing> Timestamps::Read() const {
  if (names_.empty()) return {};
  const uint32_t count = names_.size() + 1;
  const auto [result, counts] = pool_.getResults<uint64_t>(
      0, count, count * sizeof(uint64_t), sizeof(uint64_t), vk::QueryResultFlagBits::e64);
  if (result != vk::Result::eSuccess) return {};
  std::vector<Timing> timings;
  timings.reserve(names_.size());
  for (size_t i = 0; i < names_.size(); ++i) {
    const uint64_t elapsed = (counts[i + 1] - counts[i]) & valid_mask_;
    timings.push_back({names_[i], static_cast<double>(elapsed) * microseconds_per_count_});
  }
  return timings;
}

}  // namespace squall::gpu
