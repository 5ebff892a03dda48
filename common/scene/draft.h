#pragma once

#include <set>

#include "common/scene/path.h"
#include "common/scene/problems.h"
#include "squall/v1/edit.pb.h"

namespace squall {

// Changes a sparse scene in place, and takes the changes back unless they are kept. The cost is
// that of the subjects touched, however large the scene.
class Draft {
 public:
  // Both must outlive the draft.
  Draft(v1::Scene& scene, const v1::Library& library) : scene_(scene), library_(library) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { TakeBack(); }

  void Apply(const Path& path, const v1::Change& change, Problems& problems);
  // Checks all that has been touched against the rest of the scene.
  void Validate(Problems& problems) const;

  void Keep() { touched_.clear(); }
  void TakeBack();

  const std::set<Subject>& touched() const { return touched_; }

 private:
  void ApplyToSection(const Path& path, const v1::Change& change, Problems& problems);

  v1::Scene& scene_;
  const v1::Library& library_;
  v1::Scene before_;
  std::set<Subject> touched_;
};

}  // namespace squall
