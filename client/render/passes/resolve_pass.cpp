// Brings the lit image to the size of the picture, and smooths its edges.

#include "client/render/passes/pass.h"

namespace squall::render {

void RecordResolvePass(const PassContext& context, vk::RenderPass pass) {
  const bool antialias = context.plan().quality.antialias;
  context.DrawTriangle({.pass = pass,
                        .vertex = "cover.vert",
                        .fragment = antialias ? "antialias.frag" : "resolve.frag"});
}

}  // namespace squall::render
