// Compiles a kernel's source as C++. Include its headers in namespace kernel, then
//   struct Diffuse : Bindings {
//   #include "shaders/sim/wind/diffuse.comp"
//   };
// and RunPlain<Diffuse> is its Kernel::plain. shaders/sim/kernel.glsl has the same words as GLSL.
#pragma once

#include <algorithm>

#include "common/math/exact.h"
#include "server/compute/compute.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names.
#define GROUP_SIZE(x, y, z) static_assert((x) * (y) * (z) <= 128, "more than Vulkan guarantees")
#define PARAMS(Type) const Type params = *static_cast<const Type*>(call.params)
#define READS(slot, Type, name) const Type* const name = static_cast<Type*>(call.buffers[slot])
#define WRITES(slot, Type, name) Type* const name = static_cast<Type*>(call.buffers[slot])
#define ACCUMULATES(slot, Type, name)        \
  static constexpr bool kAccumulates = true; \
  WRITES(slot, Type, name)
#define SHARES(slot, Type, name) WRITES(slot, Type, name)
#define FOR_EACH(i, count) for (int i = 0, end_of_##i = (count); i < end_of_##i; ++i)
// NOLINTEND(bugprone-macro-parentheses)

#define ACCUMULATE(element, amount) ::squall::kernel::AddWrapping(element, amount)
#define SYNC() static_cast<void>(0)

namespace squall::kernel {

// About the fewest invocations of a simple kernel that repay waking another thread.
inline constexpr size_t kInvocationsPerTask = 8192;

struct Bindings {
  static constexpr bool kAccumulates = false;
  const KernelCall& call;
};

template <typename T>
void AddWrapping(T& sum, T amount) {
  sum = static_cast<T>(static_cast<uint>(sum) + static_cast<uint>(amount));
}

// Runs the invocations from `begin` to `end`, counted with x fastest and z slowest. As a shader
// compiler would, it inlines all that the kernel calls.
template <typename Source>
[[gnu::flatten]] void RunInvocations(const KernelCall& call, size_t begin, size_t end) {
  Source source{{call}};
  const size_t width = call.threads.x;
  for (size_t row = begin / width; row * width < end; ++row) {
    const auto y = static_cast<int>(row % call.threads.y);
    const auto z = static_cast<int>(row / call.threads.y);
    const auto first = static_cast<int>(std::max(begin, row * width) - row * width);
    const auto last = static_cast<int>(std::min(end - row * width, width));
    for (int x = first; x < last; ++x) source.Run(ivec3(x, y, z));
  }
}

template <typename Source>
void RunPlain(const KernelCall& call) {
  const size_t count = static_cast<size_t>(call.threads.x) * call.threads.y * call.threads.z;
  // A CPU's atomic additions cost more than a few threads win back.
  if (Source::kAccumulates) return RunInvocations<Source>(call, 0, count);
  call.workers->ParallelFor(count, kInvocationsPerTask, [&](size_t begin, size_t end) {
    RunInvocations<Source>(call, begin, end);
  });
}

// For a kernel whose groups each share a job, which is their y. One thread does all of a job.
template <typename Source>
[[gnu::flatten]] void RunGroup(const KernelCall& call, int job) {
  Source{{call}}.Run(ivec3(0, job, 0));
}

template <typename Source>
void RunGroups(const KernelCall& call) {
  call.workers->ParallelFor(call.threads.y, 1, [&](size_t begin, size_t end) {
    for (size_t job = begin; job < end; ++job) RunGroup<Source>(call, static_cast<int>(job));
  });
}

}  // namespace squall::kernel
