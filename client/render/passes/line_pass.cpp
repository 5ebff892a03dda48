// Outlines, arrows and markers. What the scene hides is drawn faintly.

#include "client/render/passes/pass.h"

namespace squall::render {

void RecordLinePass(const PassContext& context, vk::RenderPass pass) {
  context.DrawStrips({.pass = pass,
                      .vertex = "line.vert",
                      .fragment = "line.frag",
                      .geometry = Geometry::kLines,
                      .blend = true},
                     context.frame.lines(), context.plan().lines.size());
}

}  // namespace squall::render
