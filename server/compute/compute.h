// Buffers, and kernels that run over them. Every back end gives the same bits.
#pragma once

#include <absl/status/status.h>
#include <absl/status/statusor.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <glm/vec3.hpp>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "server/compute/workers.h"

namespace squall {

// What every Vulkan device guarantees. The count of threads takes 16 of 128 bytes of constants.
inline constexpr size_t kMaxKernelBuffers = 4;
inline constexpr size_t kMaxKernelParamBytes = 112;
inline constexpr size_t kMaxBufferBytes = size_t{128} << 20;

// Memory that kernels read and write. It must not outlive the Compute that made it.
class Buffer {
 public:
  virtual ~Buffer() = default;
  virtual size_t size() const = 0;  // In bytes.
};

// One dispatch, as the CPU forms of a kernel see it.
struct KernelCall {
  const void* params = nullptr;
  std::array<void*, kMaxKernelBuffers> buffers{};  // Each aligned to 64 bytes.
  glm::ivec3 threads{0};
  Workers* workers = nullptr;
  int64_t simd_target = 0;        // The Highway target for a twin to use.
  const void* context = nullptr;  // The kernel's.
};

// The forms of one kernel. docs/kernels.md says how to write one.
struct Kernel {
  // Its source below shaders/sim, such as "wind/diffuse.comp". One name means one program.
  // That of one made at run time ends in ".made".
  std::string_view name;
  // The source compiled as C++.
  void (*plain)(const KernelCall&) = nullptr;
  // A hand-vectorised equal, if it has one.
  void (*twin)(const KernelCall&) = nullptr;
  // Only for a kernel made at run time, which writes no buffer but its first: its GLSL, and what
  // its CPU forms are to run. The others' SPIR-V is built in.
  std::string_view source;
  const void* context = nullptr;
};

// A queue of work, done in order: each call sees all that earlier ones wrote. Work may be put off
// until Finish, which also reports any failure. Use it from one thread at a time.
class Compute {
 public:
  virtual ~Compute() = default;

  // "cpu" or "vulkan".
  virtual std::string_view backend() const = 0;
  // For people: the instruction set and threads, or the device's name.
  virtual std::string device() const = 0;
  // For work on the host.
  virtual Workers& workers() const = 0;

  // Full of zeros. `bytes` is a positive multiple of 4, at most kMaxBufferBytes.
  virtual absl::StatusOr<std::unique_ptr<Buffer>> CreateBuffer(size_t bytes) = 0;

  // Copies `values` to the start of the buffer. They need not outlive the call.
  template <typename T>
  void Write(Buffer& buffer, std::span<const T> values) {
    WriteBytes(buffer, std::as_bytes(values));
  }

  virtual void Clear(Buffer& buffer) = 0;

  // Runs the kernel once for each point of the box `threads`, with `buffers` in binding order.
  template <typename Params>
  void Dispatch(const Kernel& kernel, const Params& params, std::initializer_list<Buffer*> buffers,
                const glm::ivec3& threads) {
    static_assert(std::is_trivially_copyable_v<Params> && sizeof(Params) <= kMaxKernelParamBytes);
    DispatchBytes(kernel, std::as_bytes(std::span(&params, 1)), buffers, threads);
  }

  // Host memory that holds the buffer's contents from the next Finish until the buffer is next
  // changed. On the CPU it is the buffer itself.
  template <typename T>
  std::span<const T> Read(Buffer& buffer) {
    return {static_cast<const T*>(ReadBytes(buffer)), buffer.size() / sizeof(T)};
  }

  // Waits for all work so far. A failure is final: all buffers are lost, and no more is done.
  virtual absl::Status Finish() = 0;

  // What the templates above call.
  virtual void WriteBytes(Buffer& buffer, std::span<const std::byte> bytes) = 0;
  virtual void DispatchBytes(const Kernel& kernel, std::span<const std::byte> params,
                             std::span<Buffer* const> buffers, const glm::ivec3& threads) = 0;
  virtual const void* ReadBytes(Buffer& buffer) = 0;
};

// Refuses a size that CreateBuffer does not take.
absl::Status CheckBufferSize(size_t bytes);

}  // namespace squall
