#include "common/scene/draft.h"

#include "common/scene/access.h"
#include "common/scene/bind.h"
#include "common/scene/validate.h"

namespace squall {

void Draft::Apply(const Path& path, const v1::Change& change, Problems& problems) {
  if (path.IsSection()) return ApplyToSection(path, change, problems);
  if (touched_.insert(path.subject()).second) CopySubject(path.subject(), scene_, before_);
  ApplyChange(path, change, library_, scene_, problems);
}

void Draft::ApplyToSection(const Path& path, const v1::Change& change, Problems& problems) {
  const Field& field = *path.steps[0].field;
  v1::Scene replacement;
  Binder(Binder::Source::kEdit, problems).BindField(change.set(), field.name(), field, replacement);
  for (const v1::Scene* names_from : {&scene_, &replacement}) {
    for (const std::string& name : SectionOf(field)->names(*names_from)) {
      const Subject subject{field.number(), name};
      if (touched_.insert(subject).second) CopySubject(subject, scene_, before_);
      CopySubject(subject, replacement, scene_);
    }
  }
}

void Draft::Validate(Problems& problems) const {
  for (const Subject& subject : touched_) ValidateSubject(subject, scene_, library_, problems);
}

void Draft::TakeBack() {
  for (const Subject& subject : touched_) CopySubject(subject, before_, scene_);
  touched_.clear();
}

}  // namespace squall
