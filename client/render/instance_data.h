// What the vertex shader needs of each instance, and how far that can move its vertices.
#pragma once

#include <glm/vec3.hpp>

#include "client/render/placement.h"
#include "client/render/view_frustum.h"
#include "common/assets/model.h"
#include "shaders/render/bend/instance_layout.h"

namespace squall::render {

struct PosedInstance {
  InstanceData data;
  // Holds every vertex after the bend. Culling and the fit of shadows rely on it.
  Sphere bounds;
};

// `placement` takes the model's own units to metres from the camera. `sway` is how far the wind
// has moved its top, in the world's axes.
PosedInstance PoseInstance(const ModelBounds& model, const Transform& placement,
                           const glm::dvec3& sway);

}  // namespace squall::render
