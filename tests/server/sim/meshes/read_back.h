// Bends a frame's models on a Vulkan device, by the renderer's shader, and reads the vertices back.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/bend/bend.h"
#include "common/gpu/device.h"
#include "tests/support/lab.h"

namespace squall {

// In metres along the world's axes, from the body's origin.
struct ReadVertex {
  glm::vec3 position;
  glm::vec3 normal;
  // The same in still air.
  glm::vec3 rest;
  glm::vec3 rest_normal;
  kernel::BendVertex bend;

  float mask() const { return bend.pivot.w; }
  glm::vec3 moved() const { return position - rest; }
};

class ShaderReadBack {
 public:
  ShaderReadBack();
  ~ShaderReadBack();

  // Of the instance or actor of that name, in the order of the model's parts.
  std::vector<ReadVertex> Read(const Lab& lab, const std::string& name) const;

 private:
  class Pipeline;
  std::unique_ptr<gpu::Device> device_;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace squall
