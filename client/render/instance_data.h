// What the vertex shader needs of each instance, and how far that can move its vertices.
#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "client/render/view_frustum.h"
#include "common/bend/bend_instance.h"
#include "shaders/render/bend/instance_layout.h"

namespace squall::render {

// Relative to `eye`.
Sphere SphereAround(const ModelBounds& box, const Transform& placement, const glm::dvec3& eye);

// Holds every vertex after the bend, relative to `eye`. Culling and the fit of shadows rely on it.
Sphere BentBounds(const BentBody& body, const RiggedModel& model, const glm::dvec3& eye);

// Adds the body's zones and joints to `extras`.
InstanceData PackInstance(const BentBody& body, const RiggedModel& model, const glm::dvec3& eye,
                          std::vector<glm::vec4>& extras);

// The bits of a pipeline's variant that the body decides.
int VariantOf(const BentBody& body);

// The body as it would stand in still air.
BentBody Becalmed(BentBody body);

}  // namespace squall::render
