#include "common/scene/validate_disintegration.h"

#include "common/scene/schema.h"

namespace squall {

void ValidateDisintegration(const Subject& subject, const v1::Disintegration& resolved,
                            const v1::Scene& sparse, Problems& problems) {
  const std::string path = subject.path();
  if (!resolved.actor().empty() && !resolved.instance().empty())
    problems.Add(path, "has both an actor and an instance; give one");
  if (resolved.mode() == v1::Disintegration::SURFACE && resolved.emitter().empty())
    problems.Add(path + ".mode", "is surface, so give the disintegration an emitter first");
  if (resolved.pattern() == v1::Disintegration::TEXTURE && resolved.texture().empty())
    problems.Add(path + ".pattern", "is texture, so give the disintegration a texture first");
  const v1::Disintegration* layer = &resolved;
  for (size_t depth = 0; layer != nullptr && depth <= sparse.disintegrations().size(); ++depth) {
    if (layer->inside() == subject.name)
      return problems.Add(path + ".inside", "puts the layer inside itself");
    layer = FindEntity(sparse.disintegrations(), layer->inside());
  }
}

}  // namespace squall
