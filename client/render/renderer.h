// Draws frames, to pixels or into a window.
#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "client/render/camera.h"
#include "client/render/cluster_report.h"
#include "client/render/crumble/census.h"
#include "client/render/quality.h"
#include "client/render/snapshot.h"
#include "client/render/view_options.h"
#include "common/assets/bitmap.h"
#include "common/base/status.h"
#include "common/gpu/device.h"
#include "common/gpu/timing.h"

namespace squall::render {

struct View {
  Camera camera;
  // In pixels.
  uint32_t width = 1280;
  uint32_t height = 720;
  ViewOptions options;
  // Unset, a window adapts it to the device's speed, and DrawToBitmap uses kStillQuality.
  std::optional<Quality> quality;
  // Skips what cannot be seen. The picture is the same either way.
  bool cull = true;

  double aspect() const { return static_cast<double>(width) / height; }
};

// Of the newest frame.
struct RenderStats {
  Quality quality;
  uint64_t instances = 0;  // In view, and actors with a model among them.
  uint64_t triangles = 0;
  // Those of the instances that are drawn as card clusters alone.
  uint64_t clustered = 0;
  // One for each model that asks for a cluster.
  std::vector<ClusterReport> clusters;
  // In view, and not drawn for the sake of Quality::most_triangles.
  uint64_t instances_left_out = 0;
  // In a window these are a few frames old.
  struct Grass {
    uint64_t candidates = 0;  // A thread looked at each.
    uint64_t placed = 0;      // Those that grow, are near enough, and are in view.
    uint64_t drawn = 0;       // Those of them that nothing hides.
    uint64_t bytes = 0;       // Of one frame's lists.
  } grass;
  // The device's time for each pass. In a window it is a few frames old.
  std::vector<gpu::Timing> passes;
  // What is left out and why, for a person to read: damaged models, and those far instances.
  std::vector<std::string> problems;
};

// Use it on the thread that uses the device's queue, and destroy it before the device. It keeps
// each model on the device from its first use until the scene drops it.
class Renderer {
 public:
  // `device` must have been made with `graphics`. Card clusters are kept between runs in
  // `cluster_folder`, unless it is empty.
  static absl::StatusOr<std::unique_ptr<Renderer>> Create(
      const gpu::Device& device, const std::filesystem::path& cluster_folder = {});

  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer();

  // Draws without a display, and waits, for card clusters too. The same arguments always give the
  // same sRGB pixels, except that a screen-mode disintegration carries on from the last frame.
  absl::StatusOr<Bitmap> DrawToBitmap(const Snapshot& snapshot, const View& view);

  // A window calls both of these once a frame, on one command buffer, as gpu::Swapchain's
  // `before_pass` and `in_pass`. At most gpu::kFramesInFlight frames may be unfinished.
  // Prepare records outside any render pass.
  absl::Status Prepare(VkCommandBuffer commands, const Snapshot& snapshot, const View& view);
  // Compose records inside `pass`, which has one UNORM colour attachment, and fills the view's
  // width and height from `corner`. It leaves the viewport and the scissor changed. For a wipe,
  // it draws nothing in the first `hidden_left` columns.
  absl::Status Compose(VkCommandBuffer commands, VkRenderPass pass, VkOffset2D corner = {},
                       uint32_t hidden_left = 0);

  const RenderStats& stats() const;

  // As the last DrawToBitmap left them. It waits for the device.
  absl::StatusOr<MoteCensus> CountMotes() const;

 private:
  class Passes;
  explicit Renderer(std::unique_ptr<Passes> passes);

  std::unique_ptr<Passes> passes_;
};

}  // namespace squall::render
