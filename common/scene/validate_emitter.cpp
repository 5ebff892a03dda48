#include "common/scene/validate_emitter.h"

#include "common/base/text.h"
#include "common/particles/program.h"
#include "common/scene/library.h"
#include "common/scene/value.h"

namespace squall {
namespace {

void AddMistake(const Subject& emitter, const particles::Mistake& mistake, Problems& problems) {
  problems.Add(JoinPath(emitter.path(), mistake.place.program), "has a mistake at {}",
               particles::Describe(mistake));
}

void CheckParameters(const std::string& path, const google::protobuf::Struct& given,
                     const particles::Program& program, Problems& problems) {
  for (const std::string& name : SortedKeys(given)) {
    const auto declared = std::ranges::find(program.parameters, name, &particles::Parameter::name);
    const int parts = given.fields().at(name).list_value().values_size();
    if (declared == program.parameters.end()) {
      std::vector<std::string> names;
      names.reserve(program.parameters.size());
      for (const particles::Parameter& one : program.parameters) names.push_back(one.name);
      problems.Add(
          JoinPath(path, name), "is not a param of its programs{}; {}", Suggestion(name, names),
          names.empty() ? "they have none, so remove it too" : "it can be " + ListChoices(names));
    } else if (parts != 0 && parts != declared->parts) {
      problems.Add(JoinPath(path, name), "has {} numbers; it must have {}", parts, declared->parts);
    }
  }
}

}  // namespace

void ValidateEmitter(const Subject& subject, const v1::Emitter& resolved, const v1::Scene& sparse,
                     Problems& problems) {
  const auto& given = sparse.emitters().at(subject.name).params().struct_value();
  if (resolved.spawn().empty() && resolved.update().empty())
    return CheckParameters(subject.path() + ".params", given, {}, problems);
  const auto compiled = particles::Compile(resolved, particles::kCostliestFeatures);
  if (const auto* mistake = std::get_if<particles::Mistake>(&compiled))
    return AddMistake(subject, *mistake, problems);
  const auto& program = std::get<particles::Program>(compiled);
  CheckParameters(subject.path() + ".params", given, program, problems);
  for (const particles::Mistake& mistake : particles::FindMissingNames(program, sparse))
    AddMistake(subject, mistake, problems);
}

void ValidateNoProgramNames(const Subject& removed, const v1::Scene& sparse,
                            const v1::Library& library, Problems& problems) {
  const bool is_actor = removed.field_number == v1::Scene::kActorsFieldNumber;
  if (!is_actor && removed.field_number != v1::Scene::kEmittersFieldNumber) return;
  for (const std::string& name : SortedNames(sparse.emitters())) {
    const Subject subject{v1::Scene::kEmittersFieldNumber, name};
    v1::Scene resolved;
    ResolveSubject(subject, sparse, library, resolved);
    const v1::Emitter& emitter = resolved.emitters().at(name);
    if ((emitter.spawn() + emitter.update()).find('"' + removed.name) == std::string::npos)
      continue;
    const auto compiled = particles::Compile(emitter, {});
    const auto* const program = std::get_if<particles::Program>(&compiled);
    if (program == nullptr) continue;
    for (const auto& [named, place] : is_actor ? program->actors : program->emitters) {
      if (named != removed.name) continue;
      problems.Add(JoinPath(subject.path(), place.program),
                   "names {} at line {}; change that first, or in the same edit", removed.path(),
                   place.line);
    }
  }
}

}  // namespace squall
