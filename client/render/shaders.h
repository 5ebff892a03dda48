// The renderer's compiled shaders, which are built into the program.
#pragma once

#include <span>

#include "common/base/embedded.h"

namespace squall {

// shaders/render/CMakeLists.txt generates its definition.
std::span<const EmbeddedFile> RenderShaders();

}  // namespace squall
