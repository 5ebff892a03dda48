// The particles of one emitter, on a back end.
#pragma once

#include <absl/functional/function_ref.h>

#include <bit>
#include <memory>
#include <vector>

#include "common/particles/program.h"
#include "server/compute/compute.h"

namespace squall {

// Particles that are born in a row.
struct Litter {
  uint32_t count = 0;
  glm::vec3 position{0};
  glm::vec3 velocity{0};  // Of their source.
  // How long after the tick's start the first is born, and each after the one before, in seconds.
  float delay = 0;
  float interval = 0;
};

struct ParticleBounds {
  glm::vec3 min{0};
  glm::vec3 max{0};
  glm::dvec3 mean_position{0};
  glm::dvec3 mean_velocity{0};
};

// Room for a batch of births, which all pools share.
struct Nursery {
  static constexpr uint32_t kPlaces = 8192;

  std::unique_ptr<Buffer> particles;
  std::unique_ptr<Buffer> places;
  std::vector<float> words;
  std::vector<int> chosen;
};

// A particle keeps its place for life, and a birth takes the lowest that is free. The host chooses
// it, so no thread's timing can. shaders/sim/particles/layout.glsl has the layout.
class Pool {
 public:
  using Fields = std::vector<particles::StoredField>;

  explicit Pool(Compute& compute) : compute_(compute) {}

  // Replaces all particles by `words`, which hold the fields `names`. Fields are matched by name.
  // `shift` is added to each that is a place. Any particles past the most that fit are lost.
  absl::Status Load(std::span<const float> words, std::span<const std::string> names,
                    const Fields& fields, const glm::vec3& shift = {});
  // The same with its own particles.
  absl::Status Rearrange(const Fields& fields, const glm::vec3& shift = {}) {
    return Load(words(), std::vector(names_), fields, shift);
  }

  // How many can be born, if no more than `capacity` are to live.
  uint32_t Room(uint32_t capacity) const;
  // They must have room. `spawn` runs the program on that many in the nursery's buffer.
  absl::Status Bear(std::span<const Litter> litters, uint64_t first_number, Nursery& nursery,
                    absl::FunctionRef<void(int count)> spawn);

  // After a kernel has changed the buffer: Request, finish the back end's work, then Survey.
  // All that follows reads what that found.
  void Request();
  void Survey();

  Buffer* buffer() const { return buffer_.get(); }
  // One past the last place that is not empty, or that Bear has just filled.
  int top() const { return top_; }
  uint32_t alive() const { return alive_; }
  uint32_t overflowed() const { return overflowed_; }  // In the last step.
  uint64_t checksum() const { return checksum_; }
  const std::vector<std::string>& names() const { return names_; }
  // Whole blocks, up to the top.
  std::span<const float> words() const;

  float At(int place, int field) const {
    return read_[kernel::WordOfPlace(place, field, fields())];
  }
  glm::vec3 VectorAt(int place, int field) const {
    return {At(place, field), At(place, field + 1), At(place, field + 2)};
  }
  uint32_t TagAt(int place) const {
    return place < top_ ? std::bit_cast<uint32_t>(At(place, kernel::kTagField)) : 0;
  }
  bool IsAlive(int place) const { return (TagAt(place) & kernel::kFateMask) == kernel::kAlive; }
  // Of the living, of which there must be some. The same bits on every machine.
  ParticleBounds Measure() const;

 private:
  struct Block {
    uint64_t checksum = 0;
    int alive = 0;
    int overflowed = 0;
    int top = 0;
  };

  int fields() const { return static_cast<int>(names_.size()); }
  size_t block_words() const { return names_.size() * kernel::kBlockPlaces; }
  size_t most_blocks() const;
  absl::Status Reserve(size_t blocks);
  void ChoosePlaces(uint32_t count, std::vector<int>& chosen) const;
  Block SurveyBlock(size_t block) const;

  Compute& compute_;
  std::vector<std::string> names_;
  std::unique_ptr<Buffer> buffer_;
  std::span<const float> read_;
  std::vector<Block> blocks_;
  int top_ = 0;
  uint32_t alive_ = 0;
  uint32_t overflowed_ = 0;
  uint64_t checksum_ = 0;
};

// One part of an attribute, whether or not it is stored.
class AttributeColumn {
 public:
  AttributeColumn(const Pool& pool, const particles::Program& program, std::string_view name)
      : pool_(pool),
        field_(program.FieldNamed(name)),
        same_(program.first_values.find(name)->second) {}

  bool varies() const { return field_ >= 0; }
  bool is_zero() const { return !varies() && same_ == 0; }
  float operator[](int place) const { return varies() ? pool_.At(place, field_) : same_; }

 private:
  const Pool& pool_;
  int field_;
  float same_;
};

struct VectorColumn {
  VectorColumn(const Pool& pool, const particles::Program& program, const std::string& name)
      : x(pool, program, name + ".x"),
        y(pool, program, name + ".y"),
        z(pool, program, name + ".z") {}

  bool varies() const { return x.varies() || y.varies() || z.varies(); }
  glm::vec3 operator[](int place) const { return {x[place], y[place], z[place]}; }

  AttributeColumn x;
  AttributeColumn y;
  AttributeColumn z;
};

}  // namespace squall
