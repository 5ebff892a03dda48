// Edits that add, copy, rename and remove entities of any kind.
#pragma once

#include <glm/vec3.hpp>
#include <span>
#include <string>
#include <vector>

#include "client/link/scene_mirror.h"
#include "common/scene/value.h"

namespace squall::ui {

// An edit, and what to select after it.
struct EntityEdit {
  v1::Edit edit;
  std::vector<Subject> made;

  void Add(const Subject& subject, Value fields);
};

// "motor" for the section of motors.
std::string KindOf(const Field& section);
// "motor fan", "3 motors" or "4 things".
std::string DescribeSubjects(std::span<const Subject> subjects);

// Null if the subject is no entity, or the scene lacks it.
const Message* FindSubject(const v1::Scene& scene, const Subject& subject);

// `wanted` if that is free; otherwise the same with the next free number, as in "fan_2". Names
// that `planned` makes count as taken.
Subject FreeSubject(const SceneMirror& mirror, const Subject& wanted,
                    std::span<const Subject> planned = {});

// The fields of a new entity: it stands at `position` if it has one, and what it cannot do without
// comes from the selection, or else is the first there is.
absl::StatusOr<Value> FieldsOfNew(const SceneMirror& mirror, const Section& section,
                                  const glm::dvec3& position, std::span<const Subject> selection);

// A model, and an instance of it at `position`. The model comes last.
EntityEdit NewModel(const SceneMirror& mirror, const std::string& name, const v1::Model& fields,
                    const glm::dvec3& position);

// Copies that refer to each other as the originals do.
EntityEdit Duplicate(const SceneMirror& mirror, std::span<const Subject> subjects);

// Also mends what refers to it, the timeline included.
absl::StatusOr<EntityEdit> Rename(const SceneMirror& mirror, const Subject& subject,
                                  const std::string& name);

// Also removes what cannot do without them, such as a model's instances, and their entries in the
// timeline. Other references to them are cleared.
v1::Edit Remove(const SceneMirror& mirror, std::span<const Subject> subjects);

// Sets a value, or with null resets it, and clears what would stand in its way: the entity's own
// values that would hide a new preset's, and the file of a model that becomes a built-in one.
void AddValueChanges(const SceneMirror& mirror, const Path& path, const Value& value,
                     v1::Edit& edit);

}  // namespace squall::ui
