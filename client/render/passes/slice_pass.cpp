// Slices of the volume. They come after tone mapping, so their colours can be read as values.

#include "client/render/passes/pass.h"

namespace squall::render {

void RecordSlicePass(const PassContext& context, vk::RenderPass pass) {
  context.DrawStrips({.pass = pass,
                      .vertex = "slice.vert",
                      .fragment = "slice.frag",
                      .geometry = Geometry::kSlices,
                      .blend = true},
                     context.frame.slice_quads(), context.plan().slices.quads.size());
}

}  // namespace squall::render
