// A model's vertices as the vertex shader reads them.
#pragma once

#include <cstdint>
#include <glm/gtc/type_precision.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <optional>
#include <vector>

#include "common/bend/bend_instance.h"

namespace squall::render {

// Its inputs are listed in pipelines.cpp and declared in shaders/render/mesh.vert.
struct MeshVertex {
  glm::vec3 position;
  glm::vec3 normal;
  // Of the base colour texture, with its transform applied.
  glm::vec2 uv;
  // rgb: COLOR_0 in display values. a: the share of the sky that the rest of the model leaves open.
  glm::u8vec4 tint;
};

// What moves it. These have a buffer of their own.
struct MovingVertex {
  Influence influence;
  kernel::BendVertex bend;
};

// The triangles of one material.
struct MeshRange {
  const v1::ModelMaterial* material = nullptr;  // Points into the model.
  uint32_t first_index = 0;
  uint32_t index_count = 0;
  bool flutters = false;  // Some mask is above 0.
  // Unset, the material decides it.
  std::optional<float> translucency;
};

struct MeshData {
  std::vector<MeshVertex> vertices;
  std::vector<MovingVertex> moving;
  std::vector<uint32_t> indices;
  std::vector<MeshRange> ranges;
};

// Joins the parts that share a material, so that each material is one draw. `shown` picks parts; if
// it is empty, all are.
MeshData BuildMesh(const RiggedModel& rigged, const std::vector<bool>& shown = {});

}  // namespace squall::render
