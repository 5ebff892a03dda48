#pragma once

#include "client/render/vertex_data.h"

namespace squall::render {

// A cluster's vertices, made to shade as its source does: they see as much sky, and its cells let
// light through only where the source's surfaces mostly do. It points into `cluster`.
MeshData BuildClusterMesh(const RiggedModel& cluster, const RiggedModel& source);

}  // namespace squall::render
