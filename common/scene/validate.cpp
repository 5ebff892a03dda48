#include "common/scene/validate.h"

#include <absl/functional/function_ref.h>

#include "common/base/text.h"
#include "common/scene/access.h"
#include "common/scene/bind.h"
#include "common/scene/library.h"
#include "common/scene/validate_disintegration.h"
#include "common/scene/validate_emitter.h"

namespace squall {
namespace {

constexpr double kMostCells = 4 << 20;
constexpr int kDeepestParent = 64;

using LeafVisitor =
    absl::FunctionRef<void(const Message& parent, const Field& field, const std::string& above)>;

// Visits each single field, set or not, of a group and the groups in it.
void VisitLeaves(const Message& group, const std::string& path, LeafVisitor visit) {
  const auto& reflection = *group.GetReflection();
  const Descriptor& type = *group.GetDescriptor();
  for (int i = 0; i < type.field_count(); ++i) {
    const Field& field = *type.field(i);
    if (!IsGroup(field)) {
      if (!field.is_repeated()) visit(group, field, path);
    } else if (field.is_map()) {
      continue;
    } else if (field.is_repeated()) {
      for (int item = 0; item < reflection.FieldSize(group, &field); ++item) {
        VisitLeaves(reflection.GetRepeatedMessage(group, &field, item),
                    fmt::format("{}[{}]", JoinPath(path, field.name()), item), visit);
      }
    } else if (reflection.HasField(group, &field)) {
      VisitLeaves(reflection.GetMessage(group, &field), JoinPath(path, field.name()), visit);
    }
  }
}

// `resolved` holds this subject and nothing else.
void VisitSubject(const Subject& subject, const v1::Scene& resolved, LeafVisitor visit) {
  const Section* section = SectionOf(subject.field());
  if (section == nullptr) return VisitLeaves(resolved, "", visit);
  VisitLeaves(*section->find(resolved, subject.name), subject.path(), visit);
}

// The name of the entity that a field refers to; empty if none.
std::string ReferredName(const Message& parent, const Field& field) {
  if (ParamOf(field).refers_to().empty()) return "";
  std::string text = parent.GetReflection()->GetString(parent, &field);
  return field.name() == "parent" && !text.starts_with('/') ? SplitParent(text).actor : text;
}

bool CanReferTo(const Descriptor& type, const std::string& section) {
  const std::vector<const Field*> fields = FieldsOf(type);
  return std::any_of(fields.begin(), fields.end(), [&](const Field* field) {
    return IsGroup(*field) ? CanReferTo(GroupType(*field), section)
                           : ParamOf(*field).refers_to() == section;
  });
}

void CheckFields(const Subject& subject, const v1::Scene& resolved, const v1::Scene& sparse,
                 const v1::Library& library, Problems& problems) {
  const auto check = [&](const Message& parent, const Field& field, const std::string& above) {
    const auto path = [&] { return JoinPath(above, field.name()); };
    const bool is_text = field.cpp_type() == Field::CPPTYPE_STRING;
    const std::string text = is_text ? parent.GetReflection()->GetString(parent, &field) : "";
    if (is_text ? text.empty() : !parent.GetReflection()->HasField(parent, &field)) {
      if (HasTrait(field, v1::Param::REQUIRED)) problems.Add(path(), "must be given");
    } else if (const std::string name = ReferredName(parent, field); !name.empty()) {
      const Section& section = *SectionNamed(ParamOf(field).refers_to());
      if (section.find(sparse, name) != nullptr) return;
      problems.Add(path(), "is {}, but {}", FormatText(text),
                   problems.full() ? "" : DescribeMissing(sparse, section, name));
    } else if (HoldsTuning(field)) {
      const absl::Status parsed = ParseTuning(text, path()).status();
      if (!parsed.ok()) problems.Add({path(), MessageOf(parsed)});
    } else if (HasTrait(field, v1::Param::PRESET)) {
      const Section& section = *SectionOf(subject.field());
      if (section.find(library.presets(), text) != nullptr) return;
      const std::vector<std::string> names = section.names(library.presets());
      problems.Add(path(), "is {}, which is not a preset{}; {}", FormatText(text),
                   Suggestion(text, names),
                   names.empty() ? "there are none" : "it can be " + ListChoices(names));
    }
  };
  VisitSubject(subject, resolved, check);
}

void CheckVolume(const v1::Volume& volume, Problems& problems) {
  const glm::dvec3 cells = ToVector(volume.cells());
  if (const double count = cells.x * cells.y * cells.z; count > kMostCells) {
    problems.Add("volume.cells", "makes {} cells; the limit is {}", count, kMostCells);
  }
}

void CheckObstacle(const Subject& subject, const v1::Obstacle& obstacle, Problems& problems) {
  if (obstacle.shape() == v1::Obstacle::MODEL && obstacle.model().empty()) {
    problems.Add(subject.path() + ".shape", "is model, so give the obstacle a model first");
  }
}

void CheckGrass(const Subject& subject, const v1::Grass& grass, Problems& problems) {
  for (const auto& [key, range] :
       {std::pair("slope", &grass.slope()), std::pair("altitude", &grass.altitude()),
        std::pair("map_range", &grass.map_range())}) {
    if (range->x() > range->y()) {
      problems.Add(JoinPath(subject.path(), key), "runs from {} down to {}; give the lower first",
                   range->x(), range->y());
    }
  }
}

void CheckActor(const Subject& subject, const v1::Scene& sparse, Problems& problems) {
  const v1::Actor* actor = &sparse.actors().at(subject.name);
  for (int i = 0; i < actor->keys_size(); ++i) {
    if (actor->keys(i).has_strength() || actor->keys(i).has_direction()) {
      problems.Add(fmt::format("{}.keys[{}]", subject.path(), i),
                   "has a strength or a direction, which only a motor's keys can have");
    }
  }
  for (int i = 0; i < actor->colliders_size(); ++i) {
    const v1::Collider& collider = actor->colliders(i);
    if (collider.shape() == v1::Collider::MODEL && collider.model().empty() &&
        actor->model().empty())
      problems.Add(fmt::format("{}.colliders[{}].shape", subject.path(), i),
                   "is model, so give the collider or the actor a model first");
  }
  for (int depth = 0; actor != nullptr; ++depth) {
    const std::string parent = SplitParent(actor->parent()).actor;
    if (parent == subject.name) {
      return problems.Add(subject.path() + ".parent", "makes the actor ride on itself");
    }
    if (depth > kDeepestParent) {
      return problems.Add(subject.path() + ".parent", "leads through more than {} parents",
                          kDeepestParent);
    }
    actor = FindEntity(sparse.actors(), parent);
  }
}

void CheckModel(const Subject& subject, const v1::Model& model, Problems& problems) {
  if (model.file().empty() == model.builtin().empty()) {
    problems.Add(subject.path(), "must have either a file or a builtin");
  }
}

void CheckExpectation(const Subject& subject, const v1::Expectation& expected, Problems& problems) {
  if (expected.probe().empty() == expected.instance().empty()) {
    problems.Add(subject.path(), "must have either a probe or an instance");
  }
  if (!expected.has_at_least() && !expected.has_at_most()) {
    problems.Add(subject.path(), "must have at_least, at_most or both");
  }
  if (expected.has_at_least() && expected.has_at_most() &&
      expected.at_most() < expected.at_least()) {
    problems.Add(subject.path() + ".at_most", "is below at_least");
  }
  if (expected.has_to() && expected.to() < expected.from()) {
    problems.Add(subject.path() + ".to", "is earlier than from");
  }
}

void CheckEffect(const Subject& subject, const v1::Effect& effect, Problems& problems) {
  for (int i = 0; i < effect.motors_size(); ++i) {
    if (effect.motors(i).preset().empty() && effect.motors(i).parent().empty()) continue;
    problems.Add(fmt::format("{}.motors[{}]", subject.path(), i),
                 "has a preset or a parent, which an effect's motors cannot have");
  }
}

void CheckRemoved(const Subject& entity, const v1::Scene& sparse, const v1::Library& library,
                  Problems& problems) {
  for (const std::string& path : FindReferences(entity, sparse, library)) {
    problems.Add(path, "names {}; change that first, or in the same edit", entity.path());
  }
  ValidateNoProgramNames(entity, sparse, library, problems);
}

}  // namespace

void ValidateSubject(const Subject& subject, const v1::Scene& sparse, const v1::Library& library,
                     Problems& problems) {
  if (!HasSubject(sparse, subject)) return CheckRemoved(subject, sparse, library, problems);
  const Section* section = SectionOf(subject.field());
  if (const uint32_t limit = ParamOf(subject.field()).limit();
      section != nullptr && section->size(sparse) > limit) {
    return problems.Add(subject.path(), "is too many: the limit is {} {}", limit,
                        subject.field().name());
  }
  v1::Scene resolved;
  ResolveSubject(subject, sparse, library, resolved);
  CheckFields(subject, resolved, sparse, library, problems);
  switch (subject.field_number) {
    case v1::Scene::kVolumeFieldNumber:
      return CheckVolume(resolved.volume(), problems);
    case v1::Scene::kActorsFieldNumber:
      return CheckActor(subject, sparse, problems);
    case v1::Scene::kModelsFieldNumber:
      return CheckModel(subject, resolved.models().at(subject.name), problems);
    case v1::Scene::kExpectationsFieldNumber:
      return CheckExpectation(subject, resolved.expectations().at(subject.name), problems);
    case v1::Scene::kObstaclesFieldNumber:
      return CheckObstacle(subject, resolved.obstacles().at(subject.name), problems);
    case v1::Scene::kDisintegrationsFieldNumber:
      return ValidateDisintegration(subject, resolved.disintegrations().at(subject.name), sparse,
                                    problems);
    case v1::Scene::kEffectsFieldNumber:
      return CheckEffect(subject, resolved.effects().at(subject.name), problems);
    case v1::Scene::kGrassFieldNumber:
      return CheckGrass(subject, resolved.grass().at(subject.name), problems);
    case v1::Scene::kEmittersFieldNumber:
      return ValidateEmitter(subject, resolved.emitters().at(subject.name), sparse, problems);
    default:
      return;
  }
}

std::vector<std::string> FindReferences(const Subject& entity, const v1::Scene& sparse,
                                        const v1::Library& library) {
  const std::string& target = entity.field().name();
  std::vector<std::string> paths;
  const auto collect = [&](const Message& parent, const Field& field, const std::string& above) {
    if (ParamOf(field).refers_to() == target && ReferredName(parent, field) == entity.name) {
      paths.push_back(JoinPath(above, field.name()));
    }
  };
  for (const Field* field : FieldsOf(*v1::Scene::descriptor())) {
    if (!IsGroup(*field) || !CanReferTo(GroupType(*field), target)) continue;
    const Section* section = SectionOf(*field);
    for (std::string& name :
         section != nullptr ? section->names(sparse) : std::vector<std::string>(1)) {
      const Subject subject{field->number(), std::move(name)};
      v1::Scene resolved;
      ResolveSubject(subject, sparse, library, resolved);
      VisitSubject(subject, resolved, collect);
    }
  }
  return paths;
}

absl::Status ValidateValues(const v1::Scene& scene) {
  Problems problems;
  v1::Scene bound;
  Binder(Binder::Source::kEdit, problems).BindGroup(GroupToValue(scene), "", bound);
  return problems.ToStatus();
}

absl::Status ValidateValues(const v1::Library& library) {
  // The defaults' nameless entities would be refused for their names.
  v1::Scene defaults = library.defaults();
  for (const Section& section : Sections()) {
    if (const Message* entity = section.find(library.defaults(), "")) {
      section.erase(defaults, "");
      section.find_or_add(defaults, "default").CopyFrom(*entity);
    }
  }
  RETURN_IF_ERROR(WithContext("defaults", ValidateValues(defaults)));
  return WithContext("presets", ValidateValues(library.presets()));
}

}  // namespace squall
