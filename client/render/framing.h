// Where things are, and how to see them. These measure models, so call them on demand and not for
// every frame.
#pragma once

#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "client/render/camera.h"
#include "client/render/snapshot.h"
#include "client/render/view_options.h"

namespace squall::render {

// Aligned to the world's axes.
struct EntityBox {
  Entity entity;
  glm::dvec3 min{0};
  glm::dvec3 max{0};
};

// Each instance that is shown (at rest), actor, motor, cloth, obstacle, zone and probe of the
// frame.
std::vector<EntityBox> EntityBoxes(const Snapshot& snapshot);

// Sees all the boxes from the front and a little above. `aspect` is width over height.
Camera CameraFraming(std::span<const EntityBox> boxes, double aspect);

// For a scene with no camera: frames what the frame holds and the places that keys take it to.
// Probes outside the volume are left out. With no models or cloth, the volume itself is framed too.
Camera CameraFraming(const Snapshot& snapshot, double aspect);

}  // namespace squall::render
