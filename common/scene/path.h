// Paths such as `motors.fan.strength`, `actors.axe.keys[1].at` and `instances."oak.001".scale.x`.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/base/status.h"
#include "common/scene/schema.h"

namespace squall {

// The words of a path, without their quotes and brackets.
absl::StatusOr<std::vector<std::string>> SplitPath(std::string_view text);

// `parent.name`, with the name in quotes if it needs them.
std::string JoinPath(std::string_view parent, std::string_view name);

// What an edit changes as a whole: an entity, or one of the scene's other top-level fields.
struct Subject {
  int field_number = 0;
  std::string name;  // Empty unless it is an entity.

  const Field& field() const;
  std::string path() const;
  bool operator==(const Subject&) const = default;
  bool operator<(const Subject& other) const {
    return field_number != other.field_number ? field_number < other.field_number
                                              : name < other.name;
  }
};

// A path that the schema allows. A given scene may still have nothing there.
struct Path {
  struct Step {
    const Field* field = nullptr;
    std::optional<std::string> name;  // Picks an entity from a map.
    std::optional<int> index;         // Picks an element from a list.

    bool operator==(const Step&) const = default;
  };

  std::vector<Step> steps;            // Empty for the whole scene.
  std::optional<int> component;       // Picks x, y or z from a vector.
  std::optional<std::string> member;  // Picks one of a field's named values.

  // The one spelling of this path.
  std::string text() const;
  // These need at least one step.
  Subject subject() const;
  bool IsEntity() const { return steps.size() == 1 && steps[0].name.has_value(); }
  bool IsSection() const { return steps[0].field->is_map() && !steps[0].name.has_value(); }
  // Whether any field along it has the trait.
  bool Passes(v1::Param::Trait trait) const;
  // Whether `other` is this path, or lies below it.
  bool Contains(const Path& other) const;
};

absl::StatusOr<Path> ParsePath(std::string_view text);

}  // namespace squall
