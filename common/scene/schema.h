// Questions about scene.proto, answered by reflection.
#pragma once

#include <algorithm>
#include <glm/vec3.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "squall/v1/param.pb.h"
#include "squall/v1/scene.pb.h"

namespace squall {

using Descriptor = google::protobuf::Descriptor;
using Field = google::protobuf::FieldDescriptor;
using Message = google::protobuf::Message;

const v1::Param& ParamOf(const Field& field);
bool HasTrait(const Field& field, v1::Param::Trait trait);

bool IsVector(const Field& field);
// How many numbers a vector is written with.
int PartsOf(const Field& field);
// Holds any value at all, as a timeline entry's `to` does.
bool IsFreeValue(const Field& field);
// Has fields of its own, or is a list or a map of things that do.
bool IsGroup(const Field& field);

// The type of a group, or of each element or entity in it.
const Descriptor& GroupType(const Field& field);

// In the order of declaration.
std::vector<const Field*> FieldsOf(const Descriptor& type);

// Letter case does not matter. Null if there is none.
const Field* FindField(const Descriptor& type, std::string_view name);

// The names that a scene file may use in this type.
std::vector<std::string> KeyNames(const Descriptor& type);

// The words of an enum, in lower case, or those that a text field allows.
std::vector<std::string> WordsOf(const Field& field);

// "between 0.01 and 1000 m".
std::string DescribeRange(const Field& field);

// False while `used_if` says that a sibling makes the field pointless.
bool IsUsed(const Message& resolved, const Field& field);

inline glm::dvec3 ToVector(const v1::Vec3& vector) { return {vector.x(), vector.y(), vector.z()}; }

inline void SetVector(v1::Vec3* target, const glm::dvec3& vector) {
  target->set_x(vector.x);
  target->set_y(vector.y);
  target->set_z(vector.z);
}

// One of the scene's maps of entities. Reflection can search a map only by copying it.
struct Section {
  const Field* field;
  const Message* (*find)(const v1::Scene& scene, const std::string& name);
  Message& (*find_or_add)(v1::Scene& scene, const std::string& name);
  void (*erase)(v1::Scene& scene, const std::string& name);
  size_t (*size)(const v1::Scene& scene);
  // In order.
  std::vector<std::string> (*names)(const v1::Scene& scene);
};

std::span<const Section> Sections();
// Null if the field is not a map of entities.
const Section* SectionOf(const Field& field);
const Section* SectionNamed(std::string_view name);

template <typename Entity>
std::vector<std::string> SortedNames(const google::protobuf::Map<std::string, Entity>& entities) {
  std::vector<std::string> names;
  names.reserve(entities.size());
  for (const auto& entry : entities) names.push_back(entry.first);
  std::sort(names.begin(), names.end());
  return names;
}

template <typename Entity>
const Entity* FindEntity(const google::protobuf::Map<std::string, Entity>& entities,
                         const std::string& name) {
  const auto found = entities.find(name);
  return found == entities.end() ? nullptr : &found->second;
}

// "hero/hand" names the joint `hand` of the actor `hero`.
struct ParentName {
  std::string actor;
  std::string joint;
};
ParentName SplitParent(std::string_view parent);

}  // namespace squall
