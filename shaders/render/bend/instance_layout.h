// What the vertex shader knows of one instance, declared once for C++ and GLSL (std430).
#ifndef SQUALL_SHADERS_RENDER_BEND_INSTANCE_LAYOUT_H_
#define SQUALL_SHADERS_RENDER_BEND_INSTANCE_LAYOUT_H_

#ifdef __cplusplus
#include <glm/vec4.hpp>

namespace squall::render {
using glm::vec4;
#endif

struct InstanceData {
  // xyz: the model's axes in the world, in metres for each of its units.
  vec4 axis_x;
  vec4 axis_y;
  vec4 axis_z;
  // xyz: the model's origin, relative to the camera.
  vec4 origin;
  // xyz: the point that it bends about, in its own units. w: one over its height above that.
  vec4 root;
  // xyz: the world's unit axis about which it leans. w: the angle at its top, in radians.
  vec4 lean;
};

#ifdef __cplusplus
}  // namespace squall::render
#endif

#endif  // SQUALL_SHADERS_RENDER_BEND_INSTANCE_LAYOUT_H_
