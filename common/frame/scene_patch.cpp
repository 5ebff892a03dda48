#include "common/frame/scene_patch.h"

#include "common/base/status.h"
#include "common/scene/access.h"

namespace squall {
namespace {

void CopyHead(const v1::SceneView& from, v1::SceneView& to) {
  to.set_revision(from.revision());
  to.set_name(from.name());
  *to.mutable_overrides() = from.overrides();
  *to.mutable_skipped() = from.skipped();
}

// Bytes that differ for equal values only make a patch larger.
bool Differs(const Subject& subject, const v1::Scene& a, const v1::Scene& b) {
  const Section* section = SectionOf(subject.field());
  if (section == nullptr) return true;
  const Message *in_a = section->find(a, subject.name), *in_b = section->find(b, subject.name);
  if (in_a == nullptr || in_b == nullptr) return in_a != in_b;
  return in_a->SerializeAsString() != in_b->SerializeAsString();
}

}  // namespace

v1::ScenePatch MakeScenePatch(const v1::SceneView& head, const v1::Scene& authored,
                              const v1::Scene& effective, const std::set<Subject>& subjects) {
  v1::ScenePatch patch;
  v1::SceneView& view = *patch.mutable_view();
  CopyHead(head, view);
  for (const Subject& subject : subjects) {
    patch.add_paths(subject.path());
    CopySubject(subject, authored, *view.mutable_authored());
    CopySubject(subject, effective, *view.mutable_effective());
  }
  return patch;
}

absl::StatusOr<std::set<Subject>> ApplyScenePatch(const v1::ScenePatch& patch,
                                                  v1::SceneView& view) {
  std::set<Subject> subjects;
  for (const std::string& text : patch.paths()) {
    // A newer server may have sections that this program has no use for.
    const absl::StatusOr<Path> path = ParsePath(text);
    if (!path.ok()) continue;
    if (path->steps.empty() || path->IsSection()) return Damaged("a scene's patch cannot be read");
    subjects.insert(path->subject());
    CopySubject(path->subject(), patch.view().authored(), *view.mutable_authored());
    CopySubject(path->subject(), patch.view().effective(), *view.mutable_effective());
  }
  CopyHead(patch.view(), view);
  return subjects;
}

std::set<Subject> DifferingSubjects(const v1::SceneView& a, const v1::SceneView& b) {
  std::set<Subject> subjects;
  for (const auto scene : {&v1::SceneView::authored, &v1::SceneView::effective}) {
    for (const v1::SceneView* names_from : {&a, &b}) {
      for (const Subject& subject : AllSubjects((names_from->*scene)())) {
        if (Differs(subject, (a.*scene)(), (b.*scene)())) subjects.insert(subject);
      }
    }
  }
  return subjects;
}

}  // namespace squall
