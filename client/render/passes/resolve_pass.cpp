// Brings the lit image to the size of the picture, and smooths its edges.

#include "client/render/passes/pass.h"

namespace squall::render {

void RecordResolvePass(const PassContext& context, vk::RenderPass pass) {
  const FramePlan& plan = context.plan();
  const bool scaled =
      plan.targets->for_lighting.size != vk::Extent2D{plan.view.width, plan.view.height};
  context.DrawTriangle({.pass = pass,
                        .vertex = "cover.vert",
                        .fragment = "resolve.frag",
                        .constants = {plan.quality.antialias, scaled}});
}

}  // namespace squall::render
