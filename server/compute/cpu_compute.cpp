#include "server/compute/cpu_compute.h"

#include <hwy/targets.h>

#include <algorithm>
#include <cassert>
#include <cstring>
#include <new>
#include <utility>

#include "common/base/status.h"
#include "common/base/text.h"

namespace squall {
namespace {

constexpr std::align_val_t kCacheLine{64};
constexpr int64_t kNoSimd = 0;

class CpuBuffer final : public Buffer {
 public:
  explicit CpuBuffer(size_t bytes)
      : data_(::operator new(bytes, kCacheLine, std::nothrow)), size_(bytes) {}
  CpuBuffer(const CpuBuffer&) = delete;
  CpuBuffer& operator=(const CpuBuffer&) = delete;
  ~CpuBuffer() override { ::operator delete(data_, kCacheLine); }

  size_t size() const override { return size_; }
  void* data() const { return data_; }

 private:
  void* data_;
  size_t size_;
};

void* DataOf(Buffer& buffer) { return static_cast<CpuBuffer&>(buffer).data(); }

std::vector<int64_t> SimdTargets() {
  std::vector<int64_t> targets = hwy::SupportedAndGeneratedTargets();
  targets.push_back(kNoSimd);
  return targets;
}

std::string NameOfTarget(int64_t target) {
  return ToLower(target == kNoSimd ? kPlainKernels : hwy::TargetName(target));
}

class CpuCompute final : public Compute {
 public:
  CpuCompute(std::shared_ptr<Workers> workers, int64_t simd_target)
      : workers_(std::move(workers)), simd_target_(simd_target) {}

  std::string_view backend() const override { return "cpu"; }

  std::string device() const override {
    const int threads = workers_->thread_count();
    return fmt::format("{} kernels on {} thread{}", NameOfTarget(simd_target_), threads,
                       threads == 1 ? "" : "s");
  }

  Workers& workers() const override { return *workers_; }

  absl::StatusOr<std::unique_ptr<Buffer>> CreateBuffer(size_t bytes) override {
    RETURN_IF_ERROR(CheckBufferSize(bytes));
    auto buffer = std::make_unique<CpuBuffer>(bytes);
    if (!buffer->data()) return Unavailable("no memory for a buffer of {}", FormatBytes(bytes));
    Clear(*buffer);
    return buffer;
  }

  void Clear(Buffer& buffer) override { std::memset(DataOf(buffer), 0, buffer.size()); }

  absl::Status Finish() override { return absl::OkStatus(); }

  void WriteBytes(Buffer& buffer, std::span<const std::byte> bytes) override {
    assert(bytes.size() <= buffer.size());
    std::ranges::copy(bytes, static_cast<std::byte*>(DataOf(buffer)));
  }

  void DispatchBytes(const Kernel& kernel, std::span<const std::byte> params,
                     std::span<Buffer* const> buffers, const glm::ivec3& threads) override {
    assert(buffers.size() <= kMaxKernelBuffers);
    if (threads.x <= 0 || threads.y <= 0 || threads.z <= 0) return;
    KernelCall call{.params = params.data(),
                    .threads = threads,
                    .workers = workers_.get(),
                    .simd_target = simd_target_,
                    .context = kernel.context};
    for (size_t i = 0; i < buffers.size(); ++i) call.buffers[i] = DataOf(*buffers[i]);
    (kernel.twin && simd_target_ != kNoSimd ? kernel.twin : kernel.plain)(call);
  }

  const void* ReadBytes(Buffer& buffer) override { return DataOf(buffer); }

 private:
  std::shared_ptr<Workers> workers_;
  int64_t simd_target_;
};

}  // namespace

std::vector<std::string> CpuKernelChoices() {
  std::vector<std::string> names;
  for (int64_t target : SimdTargets()) names.push_back(NameOfTarget(target));
  return names;
}

absl::StatusOr<std::unique_ptr<Compute>> OpenCpuCompute(std::shared_ptr<Workers> workers,
                                                        std::string_view kernels) {
  for (int64_t target : SimdTargets()) {
    if (kernels.empty() || ToLower(kernels) == NameOfTarget(target)) {
      return std::make_unique<CpuCompute>(std::move(workers), target);
    }
  }
  return BadInput("this machine has no \"{}\" kernels; choose {}", kernels,
                  ListChoices(CpuKernelChoices()));
}

}  // namespace squall
