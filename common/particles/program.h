// Compiles an emitter: its settings and its two programs become one pair of codes.
#pragma once

#include <glm/glm.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "common/particles/code.h"
#include "common/particles/syntax.h"
#include "squall/v1/scene.pb.h"

namespace squall::particles {

inline constexpr int kMostFields = 64;
inline constexpr size_t kMostInstructions = 4096;

// What the scene holds. A program leaves out the work for what it does not.
struct Features {
  bool hills = false;
  bool height_map = false;
  bool lift = false;
  bool shelter = false;  // Zones or obstacles.
  bool far_motors = false;

  bool operator==(const Features&) const = default;
};

// What compiles with these compiles in any scene.
inline constexpr Features kCostliestFeatures{
    .hills = true, .lift = true, .shelter = true, .far_motors = true};

// Declared as `param float swirl = 2 [0, 10];`.
struct Parameter {
  std::string name;
  std::string help;
  int parts = 1;
  bool is_color = false;
  glm::vec4 value{0};  // As declared.
  float slider_min = 0;
  float slider_max = 1;
};

// A number that is the same for all particles, and can change with no new code.
struct Input {
  enum class Source { kSetting, kParameter, kWorld, kActorPosition, kActorVelocity };

  Source source = Source::kSetting;
  std::string name;
  int part = 0;
  float value = 0;  // Of a setting or a parameter.
};

// One float of each particle.
struct StoredField {
  std::string name;  // Such as "color.x". What it emits is counted in "emit NAME".
  // The axis that it lies along, if it is part of a place in the world; otherwise -1.
  int point_axis = -1;
  // For particles that were born before there was such a field.
  float first_value = 0;
};

struct Program {
  // -1 if it is not stored, and so is the same for all.
  int FieldNamed(std::string_view name) const;

  // The tag, then the rest of those in shaders/sim/particles/layout.glsl, then what it uses.
  std::vector<StoredField> fields;
  // Every attribute's parts by name, stored or not, with the values that they start from.
  std::map<std::string, float, std::less<>> first_values;
  std::vector<Input> inputs;
  std::vector<Parameter> parameters;
  // Where it first names each.
  std::map<std::string, Place> actors;
  std::map<std::string, Place> emitters;
  Code spawn;
  Code update;
};

// `emitter` is resolved. Any thread may call it.
std::variant<Program, Mistake> Compile(const v1::Emitter& emitter, const Features& features);

// The actors and emitters that it names, and the scene lacks.
std::vector<Mistake> FindMissingNames(const Program& program, const v1::Scene& scene);

// "line 3, column 7: ..."
std::string Describe(const Mistake& mistake);

// An attribute, value or function that every program has.
struct Word {
  std::string name;
  std::string signature;
  std::string help;
};

const std::vector<Word>& Vocabulary();

}  // namespace squall::particles
