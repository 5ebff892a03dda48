// A volume on its own, for tests that set and read cells.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "server/sim/wind/volume.h"
#include "server/sim/wind/wind_field.h"
#include "tests/server/compute/every_backend.h"

namespace squall {

class Air {
 public:
  // Centred on the world's origin.
  explicit Air(const glm::ivec3& cells = {32, 16, 32},
               std::shared_ptr<Compute> compute = Must(OpenBackend({Backend::kCpu, 1})))
      : box{.cells = cells, .first_cell = -cells / 2},
        compute_(std::move(compute)),
        volume_(Must(Volume::Create(*compute_, cells))) {}

  // Calls `visit` with each cell's place in the list, and its centre in the world.
  void ForEachCell(const std::function<void(size_t, const glm::dvec3&)>& visit) const {
    size_t index = 0;
    for (int z = 0; z < box.cells.z; ++z) {
      for (int y = 0; y < box.cells.y; ++y) {
        for (int x = 0; x < box.cells.x; ++x) {
          visit(index++, box.origin() + (glm::dvec3(x, y, z) + 0.5) * box.cell_size);
        }
      }
    }
  }

  void Fill(const std::function<glm::dvec3(const glm::dvec3&)>& wind_at) {
    std::vector<int32_t> units(3 * box.cell_count());
    ForEachCell([&](size_t index, const glm::dvec3& centre) {
      const glm::ivec3 wind = glm::round(wind_at(centre) * 65536.0);
      for (int axis = 0; axis < 3; ++axis) units[axis * box.cell_count() + index] = wind[axis];
    });
    Must(volume_->Restore(units));
  }

  void Step(int ticks = 1, const glm::ivec3& shift = glm::ivec3(0)) {
    settings.cell_size = box.cell_size;
    for (int tick = 0; tick < ticks; ++tick) {
      box.first_cell += shift;
      std::vector<PlacedStamp> stamps;
      for (const PosedMotor& motor : motors) StampMotor(motor, box, settings.seconds, stamps);
      Must(volume_->Step(settings, shift, stamps));
    }
  }

  // Of the dynamic wind, in m/s times m³.
  glm::dvec3 Momentum() const {
    glm::dvec3 sum(0);
    for (const glm::vec4& cell : volume_->cells()) sum += glm::dvec3(cell);
    return sum * (box.cell_size * box.cell_size * box.cell_size);
  }

  glm::vec3 At(const glm::dvec3& position) const { return field().Sample(position); }
  WindField field(const Ambient& ambient = {}) const { return {ambient, box, volume_->cells()}; }
  Volume& volume() const { return *volume_; }

  VolumeBox box;
  AirSettings settings;
  std::vector<PosedMotor> motors;

 private:
  std::shared_ptr<Compute> compute_;
  std::unique_ptr<Volume> volume_;
};

// Repeatable numbers between -1 and 1.
class Dice {
 public:
  explicit Dice(uint32_t seed) : seed_(seed) {}

  double Next() { return 2.0 * kernel::UnitFloat(kernel::HashPair(seed_, count_++)) - 1; }
  double Between(double low, double high) { return low + (high - low) * (Next() + 1) / 2; }
  glm::dvec3 Vector() { return {Next(), Next(), Next()}; }

 private:
  uint32_t seed_;
  uint32_t count_ = 0;
};

}  // namespace squall
