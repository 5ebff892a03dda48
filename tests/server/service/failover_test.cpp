#include "server/service/sturdy_world.h"
#include "tests/server/session/sessions.h"

namespace squall {
namespace {

// A real Vulkan device, which reports itself lost when told to.
class DoomedCompute final : public Compute {
 public:
  explicit DoomedCompute(const bool& lost) : lost_(lost) {}

  std::string_view backend() const override { return real_->backend(); }
  std::string device() const override { return real_->device(); }
  Workers& workers() const override { return real_->workers(); }
  absl::StatusOr<std::unique_ptr<Buffer>> CreateBuffer(size_t bytes) override {
    return real_->CreateBuffer(bytes);
  }
  void Clear(Buffer& buffer) override { real_->Clear(buffer); }
  void WriteBytes(Buffer& buffer, std::span<const std::byte> bytes) override {
    real_->WriteBytes(buffer, bytes);
  }
  void DispatchBytes(const Kernel& kernel, std::span<const std::byte> params,
                     std::span<Buffer* const> buffers, const glm::ivec3& threads) override {
    if (!lost_) real_->DispatchBytes(kernel, params, buffers, threads);
  }
  const void* ReadBytes(Buffer& buffer) override { return real_->ReadBytes(buffer); }
  absl::Status Finish() override {
    RETURN_IF_ERROR(real_->Finish());
    return lost_ ? Unavailable("the device is lost") : absl::OkStatus();
  }

 private:
  const bool& lost_;
  std::unique_ptr<Compute> real_ = Must(OpenBackend({.backend = Backend::kVulkan}));
};

TEST(Failover, ALostDeviceMovesTheWorldToTheCpuWithTheSameHashes) {
  for (const int doom : {0, 30, 150, 175}) {
    Lab steady(kSmallScene);
    bool lost = false;
    SturdyWorld world(Lab::Assets(), std::make_unique<DoomedCompute>(lost));
    world.Adopt(Must(World::Create(steady.scene().authored, steady.scene().library, world.host())));
    for (int tick = 0; tick < 200; ++tick) {
      lost = tick >= doom;
      if (tick % 10 == 0) {
        const std::string assignment = fmt::format("motors.fan.strength={}", tick);
        Must(steady.Edit({assignment}));
        Must(world.Apply(EditOf({assignment})));
      }
      Must(world.Step([](size_t) {}));
      ASSERT_EQ(world->hash(), steady.Run(1)) << "tick " << tick << ", lost at " << doom;
      ASSERT_EQ(world.host().compute.backend(), lost ? "cpu" : "vulkan");
    }
  }
}

}  // namespace
}  // namespace squall
