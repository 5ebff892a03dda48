// Times a step of the volume on each back end, pass by pass, and the wind sampler. The ratios at
// the end use each case's fastest step, which a busy machine disturbs least.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <string>
#include <vector>

#include "tests/server/sim/wind/air.h"

namespace squall {
namespace {

using Timings = std::map<std::string, double>;  // In microseconds.

constexpr glm::ivec3 kUsualCells(32, 16, 32);
constexpr int kStepsPerRound = 10;

template <typename Work>
double Microseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
      .count();
}

void KeepLeast(Timings& least, const std::string& name, double time) {
  double& kept = least.try_emplace(name, time).first->second;
  kept = std::min(kept, time);
}

// Waits for each pass, and adds up its time.
class PassTimer final : public Compute {
 public:
  explicit PassTimer(std::unique_ptr<Compute> timed) : timed_(std::move(timed)) {}

  std::string_view backend() const override { return timed_->backend(); }
  std::string device() const override { return timed_->device(); }
  Workers& workers() const override { return timed_->workers(); }
  absl::StatusOr<std::unique_ptr<Buffer>> CreateBuffer(size_t bytes) override {
    return timed_->CreateBuffer(bytes);
  }
  absl::Status Finish() override { return timed_->Finish(); }
  const void* ReadBytes(Buffer& buffer) override { return timed_->ReadBytes(buffer); }
  void WriteBytes(Buffer& buffer, std::span<const std::byte> bytes) override {
    timed_->WriteBytes(buffer, bytes);
  }

  void Clear(Buffer& buffer) override {
    Time("clear", [&] { timed_->Clear(buffer); });
  }
  void DispatchBytes(const Kernel& kernel, std::span<const std::byte> params,
                     std::span<Buffer* const> buffers, const glm::ivec3& threads) override {
    Time(std::filesystem::path(kernel.name).stem().string(),
         [&] { timed_->DispatchBytes(kernel, params, buffers, threads); });
  }

  Timings passes;

 private:
  void Time(const std::string& pass, absl::FunctionRef<void()> work) {
    passes[pass] += Microseconds([&] {
      work();
      Must(timed_->Finish());
    });
  }

  std::unique_ptr<Compute> timed_;
};

// Wind in every cell, heading a different way in each, with a breeze and a fan.
Air RoughAir(const glm::ivec3& cells, std::shared_ptr<Compute> compute) {
  Air air(cells, std::move(compute));
  Dice dice(1);
  air.Fill([&](const glm::dvec3&) { return dice.Vector() * 20.0; });
  air.settings.ambient = {2, 0, 1};
  air.motors = {{.strength = 30, .start_radius = 2.5}};
  return air;
}

Timings least_times;

std::string CaseName(const std::string& backend, const glm::ivec3& cells) {
  return fmt::format("step/{}/{}x{}x{}", backend, cells.x, cells.y, cells.z);
}

void TimeStep(benchmark::State& state, const std::string& backend, const glm::ivec3& cells) {
  Air air = RoughAir(cells, OpenNamedBackend(backend, false));
  air.Step();  // Vulkan makes its pipelines.
  for ([[maybe_unused]] auto step : state) {
    KeepLeast(least_times, CaseName(backend, cells), Microseconds([&] { air.Step(); }));
  }
  state.SetLabel(fmt::format("checksum {:016x}", air.volume().checksum()));
}

Timings TimePasses(const std::string& backend) {
  const auto timer = std::make_shared<PassTimer>(OpenNamedBackend(backend, false));
  Air air = RoughAir(kUsualCells, timer);
  Timings least;
  for (int step = 0; step < 4 * kStepsPerRound; ++step) {
    timer->passes.clear();
    air.Step();
    for (const auto& [pass, time] : timer->passes) KeepLeast(least, pass, time);
  }
  return least;
}

void PrintPasses(const std::vector<std::string>& backends) {
  std::vector<Timings> columns;
  fmt::print("\nMicroseconds for each pass over 32x16x32:\n{:10}", "");
  for (const std::string& backend : backends) {
    columns.push_back(TimePasses(backend));
    fmt::print("{:>10}", backend);
  }
  for (const char* pass : {"diffuse", "motor", "clear", "forward", "demand", "offer", "reverse",
                           "finish", "checksum"}) {
    fmt::print("\n{:10}", pass);
    for (const Timings& column : columns) fmt::print("{:10.1f}", column.at(pass));
  }
  fmt::print("\n\n");
}

// 10,000 instances at three heights, within `spread` metres of the volume's middle.
void TimeSampler(benchmark::State& state, bool batched, double spread) {
  const Air air = RoughAir(kUsualCells, OpenNamedBackend("plain_1"));
  const WindField field = air.field({.velocity = {6, 0, 0}, .gust_amount = 0.3f, .gust_size = 20});
  Dice dice(2);
  std::vector<glm::dvec3> positions;
  for (int i = 0; i < 10'000; ++i) {
    const glm::dvec3 root = dice.Vector() * spread;
    for (double height : {-6.0, -4.0, -2.0}) positions.emplace_back(root.x, height, root.z);
  }
  std::vector<glm::vec3> winds(positions.size());
  for ([[maybe_unused]] auto round : state) {
    if (batched) {
      field.Sample(positions, winds);
    } else {
      for (size_t i = 0; i < winds.size(); ++i) winds[i] = field.Sample(positions[i]);
    }
    benchmark::DoNotOptimize(winds.data());
  }
}
BENCHMARK_CAPTURE(TimeSampler, one_by_one_inside, false, 16)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(TimeSampler, batch_inside, true, 16)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(TimeSampler, batch_mostly_outside, true, 100)->Unit(benchmark::kMicrosecond);

void TimeStillAir(benchmark::State& state) {
  Air air;
  for ([[maybe_unused]] auto step : state) air.Step();
}
BENCHMARK(TimeStillAir);

void PrintRatio(std::string_view meaning, const std::string& slow, const std::string& fast) {
  if (!least_times.contains(slow) || !least_times.contains(fast)) return;
  fmt::print("{}: {:.1f} ({:.0f} us / {:.0f} us)\n", meaning, least_times[slow] / least_times[fast],
             least_times[slow], least_times[fast]);
}

void RunAll() {
  std::vector<std::string> backends;
  for (const std::string& kernels : CpuKernelChoices()) backends.push_back(kernels + "_1");
  const std::string best = backends.front();
  const std::string threaded = CpuKernelChoices().front() + "_2";
  backends.insert(backends.end(), {threaded, "vulkan"});
  for (const glm::ivec3 cells : {kUsualCells, 2 * kUsualCells}) {
    for (const std::string& backend : backends) {
      benchmark::RegisterBenchmark(CaseName(backend, cells).c_str(), TimeStep, backend, cells)
          ->Iterations(kStepsPerRound)
          ->Repetitions(cells == kUsualCells || backend == best ? 20 : 3)
          ->DisplayAggregatesOnly()
          ->Unit(benchmark::kMicrosecond);
    }
  }
  benchmark::RunSpecifiedBenchmarks();

  PrintPasses(backends);
  for (const std::string& backend : backends) {
    PrintRatio("Speed-up of " + backend + " over plain", CaseName("plain_1", kUsualCells),
               CaseName(backend, kUsualCells));
  }
  for (const std::string& backend : backends) {
    PrintRatio("Cost of 8 times the cells on " + backend, CaseName(backend, 2 * kUsualCells),
               CaseName(backend, kUsualCells));
  }
}

}  // namespace
}  // namespace squall

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  squall::RunAll();
}
