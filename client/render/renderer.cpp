#include "client/render/renderer.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <deque>
#include <glm/geometric.hpp>
#include <utility>

#include "client/render/bindings.h"
#include "client/render/cloth_outline.h"
#include "client/render/crumble/crumbler.h"
#include "client/render/frame_resources.h"
#include "client/render/governor.h"
#include "client/render/model_cache.h"
#include "client/render/outlines.h"
#include "client/render/passes/pass.h"
#include "client/render/pipelines.h"
#include "client/render/placement.h"
#include "client/render/targets.h"
#include "common/gpu/barriers.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {
namespace {

constexpr uint32_t kLeastShadowTexels = 64;
constexpr uint32_t kMostShadowTexels = 4096;

// Large pictures are not supersampled past this, which bounds the memory that they take.
constexpr uint32_t kMostSupersampledSide = 4096;

absl::Status CheckView(const View& view, const gpu::DeviceInfo& device) {
  const uint32_t most =
      std::min({device.limits.maxImageDimension2D, device.limits.maxFramebufferWidth,
                device.limits.maxFramebufferHeight, 16384U});
  if (std::min(view.width, view.height) < 1 || std::max(view.width, view.height) > most) {
    return BadInput("the picture is {}x{}; each side must be between 1 and {} pixels", view.width,
                    view.height, most);
  }
  const Camera& camera = view.camera;
  if (!(camera.fov_degrees > 0 && camera.fov_degrees < 180)) {
    return BadInput("the camera's fov is {}; it must be between 0 and 180", camera.fov_degrees);
  }
  if (!std::isfinite(glm::length(camera.position) + glm::length(camera.target))) {
    return BadInput("the camera's position and target must be finite");
  }
  const Quality quality = view.quality.value_or(kFullQuality);
  if (!(quality.resolution >= 0.1F && quality.resolution <= 2)) {
    return BadInput("the resolution is {}; it must be between 0.1 and 2", quality.resolution);
  }
  if (!(quality.grass_metres >= 1) || quality.most_blades > 1 << 20)
    return BadInput("grass needs 1 m or more of full density, and has at most 1,048,576 blades");
  if (quality.shadow_texels != 0 &&
      (quality.shadow_texels < kLeastShadowTexels || quality.shadow_texels > kMostShadowTexels)) {
    return BadInput("the shadow map has {} texels a side; it must have 0, or between {} and {}",
                    quality.shadow_texels, kLeastShadowTexels, kMostShadowTexels);
  }
  return absl::OkStatus();
}

vk::Extent2D ShadedSize(const View& view, const Quality& quality) {
  const double room =
      static_cast<double>(kMostSupersampledSide) / std::max(view.width, view.height);
  const double scale = std::min<double>(quality.resolution, std::max(room, 1.0));
  const auto scaled = [&](uint32_t side) {
    return std::max(static_cast<uint32_t>(std::lround(side * scale)), 1U);
  };
  return {scaled(view.width), scaled(view.height)};
}

// Lends Vulkan-Hpp's methods to a command buffer that someone else owns.
class BorrowedCommands {
 public:
  BorrowedCommands(const gpu::Device& device, VkCommandBuffer commands)
      : commands_(device.logical(), commands, VK_NULL_HANDLE) {}
  ~BorrowedCommands() { commands_.release(); }

  const vk::raii::CommandBuffer& operator*() const { return commands_; }

 private:
  vk::raii::CommandBuffer commands_;
};

}  // namespace

class Renderer::Passes {
 public:
  Passes(const gpu::Device& device, const std::filesystem::path& cluster_folder)
      : device_(device),
        bindings_(device),
        render_passes_(device),
        pipelines_(device, bindings_.layout()),
        models_(device, bindings_),
        clusters_(device, bindings_, cluster_folder),
        scenery_(device, bindings_),
        wardrobe_(device, bindings_),
        crowds_(device, bindings_),
        grass_kernels_(device),
        governor_(device.info().software),
        still_frame_(device, bindings_, grass_kernels_) {
    for (uint32_t i = 0; i < gpu::kFramesInFlight; ++i)
      frames_.emplace_back(device, bindings_, grass_kernels_);
  }
  ~Passes() { device_.WaitIdle(); }

  const RenderStats& stats() const { return stats_; }

  absl::StatusOr<MoteCensus> CountMotes() const {
    if (!crumbler_) return MoteCensus();
    return crumbler_->Count(still_frame_.plan().crumbling, crumble_planner_);
  }

  absl::StatusOr<Bitmap> DrawToBitmap(const Snapshot& snapshot, const View& view) {
    ASSIGN_OR_RETURN(FramePlan plan,
                     Plan(snapshot, view, view.quality.value_or(kStillQuality), /*wait=*/true));
    const vk::Extent2D size{view.width, view.height};
    if (!picture_ || picture_->target.size != size) {
      pixels_ = {device_, size_t{4} * size.width * size.height, {}, gpu::Memory::kReadBack};
      picture_.emplace(device_, render_passes_, size);
    }
    const PictureTarget& picture = *picture_;
    RETURN_IF_ERROR(device_.Run([&](const vk::raii::CommandBuffer& commands) {
      RecordScene(commands, std::move(plan), still_frame_);
      PassContext{commands, pipelines_, still_frame_}.Begin(picture.target);
      RecordPicture(commands, picture.target.pass, {}, still_frame_);
      commands.endRenderPass();
      RecordReadBack(commands, picture);
    }));
    stats_.passes = still_frame_.timestamps().Read();
    stats_.grass = still_frame_.grass().Counts(still_frame_.plan().grass);

    Bitmap bitmap{static_cast<int>(size.width), static_cast<int>(size.height)};
    bitmap.rgba.resize(pixels_.size());
    std::memcpy(bitmap.rgba.data(), pixels_.mapped().data(), pixels_.size());
    return bitmap;
  }

  absl::Status Prepare(VkCommandBuffer commands, const Snapshot& snapshot, const View& view) {
    prepared_ = nullptr;
    FrameResources& frame = frames_[frames_prepared_ % frames_.size()];
    stats_.passes = frame.timestamps().Read();
    stats_.grass = frame.grass().Counts(frame.plan().grass);
    Adapt(snapshot, view, frame.plan().quality);
    ASSIGN_OR_RETURN(
        FramePlan plan,
        Plan(snapshot, view, view.quality.value_or(governor_.quality()), /*wait=*/false));
    RecordScene(*BorrowedCommands(device_, commands), std::move(plan), frame);
    prepared_ = &frame;
    ++frames_prepared_;
    return absl::OkStatus();
  }

  absl::Status Compose(VkCommandBuffer commands, VkRenderPass pass, VkOffset2D corner,
                       uint32_t hidden_left) {
    if (prepared_ == nullptr) return absl::FailedPreconditionError("no frame has been prepared");
    RecordPicture(*BorrowedCommands(device_, commands), pass, {corner.x, corner.y},
                  *std::exchange(prepared_, nullptr), hidden_left);
    return absl::OkStatus();
  }

 private:
  // A paused picture must not change, so quality moves only while the tick or the camera does.
  void Adapt(const Snapshot& snapshot, const View& view, const Quality& timed_quality) {
    const std::pair moment(snapshot.frame.tick(), view.camera);
    if (std::exchange(last_moment_, moment) == moment || stats_.passes.empty()) return;
    double microseconds = 0;
    for (const gpu::Timing& pass : stats_.passes) microseconds += pass.microseconds;
    governor_.Report(timed_quality, microseconds / 1000);
  }

  // Draws, unseen, the frames whose pixels this one's motes are made of.
  absl::Status CatchUp(const Snapshot& snapshot, const View& view, const Quality& quality) {
    for (const v1::Frame& past : crumble_planner_.FramesToCatchUp(snapshot)) {
      ASSIGN_OR_RETURN(FramePlan plan, Plan({past, snapshot.scene, snapshot.assets}, view, quality,
                                            /*wait=*/true, /*catches_up=*/true));
      RETURN_IF_ERROR(device_.Run([&](const vk::raii::CommandBuffer& commands) {
        RecordScene(commands, std::move(plan), still_frame_, true);
      }));
    }
    return absl::OkStatus();
  }

  absl::StatusOr<FramePlan> Plan(const Snapshot& snapshot, const View& view, const Quality& quality,
                                 bool wait, bool catches_up = false) {
    RETURN_IF_ERROR(CheckView(view, device_.info()));
    if (!catches_up) RETURN_IF_ERROR(CatchUp(snapshot, view, quality));
    RETURN_IF_ERROR(models_.Update(snapshot));
    RETURN_IF_ERROR(clusters_.Update(snapshot.scene, models_, wait));
    grass_.Update(snapshot);
    RETURN_IF_ERROR(scenery_.Update(snapshot, models_, grass_.cover(), view, quality));
    RETURN_IF_ERROR(wardrobe_.Update(snapshot, models_, view));
    RETURN_IF_ERROR(crowds_.Update(snapshot, models_));
    FramePlan plan{.view = view,
                   .quality = quality,
                   .software = device_.info().software,
                   .targets = TargetsFor(view, quality),
                   .quads = BuildParticleQuads(snapshot, view.camera, view.aspect(),
                                               ShadedSize(view, quality).height),
                   .slices = BuildSliceAtlas(snapshot.frame, view.options, view.camera.position)};
    plan.crumbling = crumble_planner_.Plan(snapshot, models_, view,
                                           ShadedSize(view, quality).height, catches_up);
    plan.draws = BuildDrawList(
        snapshot, {models_, clusters_, scenery_, wardrobe_, crowds_, plan.quads.casters}, view,
        quality, plan.crumbling.bodies);
    plan.trample = BuildTrampleMap(snapshot, view.camera.position,
                                   view.options.bend_view == BendView::kMotion);
    plan.grass = grass_.Plan(snapshot, view, quality);
    if (scenery_.terrain() != nullptr) plan.view.options.ground = false;
    LineList lines(view.camera, view.height);
    AddOutlines(
        snapshot, view.options, [&](const std::string& name) { return BoundsInMetres(name); },
        lines);
    OutlineCloths(snapshot.frame, view.options, lines);
    plan.lines = lines.lines();
    Count(plan);
    return plan;
  }

  void OutlineCloths(const v1::Frame& frame, const ViewOptions& options, LineList& lines) const {
    constexpr size_t kMostLines = 200'000;
    if (options.cloth_view == ClothView::kOff) return;
    for (const Garment& garment : wardrobe_.garments()) {
      const bool is_shown =
          options.selected.section != "cloths" || options.selected.name == garment.state->name();
      if (is_shown && lines.lines().size() < kMostLines)
        OutlineCloth(*garment.state, *garment.pattern, options.cloth_view, lines);
    }
    if (options.cloth_view != ClothView::kColliders) return;
    for (const v1::ColliderState& collider : frame.colliders()) OutlineCollider(collider, lines);
  }

  std::optional<ModelBounds> BoundsInMetres(const std::string& name) const {
    const SceneModel* model = models_.Find(name);
    if (model == nullptr) return std::nullopt;
    return InMetres(model->gpu->bounds, model->rigged.fit);
  }

  std::shared_ptr<const SceneTargets> TargetsFor(const View& view, const Quality& quality) {
    const vk::Extent2D size = ShadedSize(view, quality);
    const uint32_t shadow_texels = std::max(quality.shadow_texels, kLeastShadowTexels);
    if (!targets_ || targets_->for_depth.size != size ||
        targets_->for_shadow.size.width != shadow_texels) {
      targets_ = std::make_shared<SceneTargets>(device_, render_passes_, size, shadow_texels);
    }
    return targets_;
  }

  void Count(const FramePlan& plan) {
    stats_ = {.quality = plan.quality,
              .instances_left_out = plan.draws.left_out,
              .grass = stats_.grass,
              .passes = stats_.passes,
              .problems = models_.problems()};
    if (plan.draws.left_out > 0) {
      stats_.problems.push_back(fmt::format(
          "to keep up, {} of the farthest instances are not drawn", plan.draws.left_out));
    }
    stats_.clusters = clusters_.Reports();
    for (const ClusterReport& report : stats_.clusters) {
      if (report.failure.empty()) continue;
      stats_.problems.push_back(fmt::format("models.{}.cards: {}", report.model, report.failure));
    }
    for (const Batch& batch : plan.draws.views.front()) {
      if (batch.role.counted) stats_.instances += batch.count;
      if (batch.role.counted && batch.role.is_cluster) stats_.clustered += batch.count;
      stats_.triangles += batch.count * batch.model->triangles;
    }
  }

  void RecordScene(const vk::raii::CommandBuffer& commands, FramePlan plan, FrameResources& frame,
                   bool catches_up = false) {
    frame.timestamps().Begin(commands);
    frame.Load(commands, std::move(plan));
    const bool crumbles = !frame.plan().crumbling.crumbles.empty();
    if (crumbles) {
      if (!crumbler_) crumbler_ = std::make_unique<Crumbler>(device_, bindings_, render_passes_);
      crumbler_->Begin(commands, frame);
      frame.timestamps().Mark(commands, "motes_step");
    }
    const PassContext context{commands, pipelines_, frame, crumbler_.get()};
    context.BindFrame();
    RecordShadowPass(context);
    frame.timestamps().Mark(commands, "shadow");
    RecordDepthPass(context);
    frame.timestamps().Mark(commands, "depth");
    RecordGBufferPass(context);
    frame.timestamps().Mark(commands, "gbuffer");
    if (frame.plan().grass.threads > 0) {
      RecordGrassPlacing(context, grass_kernels_);
      frame.timestamps().Mark(commands, "grass_placing");
      RecordGrassShaping(context, grass_kernels_);
      frame.timestamps().Mark(commands, "grass_shaping");
      RecordGrassPass(context);
      frame.timestamps().Mark(commands, "grass");
    }
    RecordLightingPass(context);
    frame.timestamps().Mark(commands, "lighting");
    if (!crumbles) return;
    RecordMarkPass(context);
    frame.timestamps().Mark(commands, "marks");
    if (!catches_up) RecordMotePass(context);
    frame.timestamps().Mark(commands, "motes");
  }

  void RecordPicture(const vk::raii::CommandBuffer& commands, vk::RenderPass pass,
                     vk::Offset2D corner, FrameResources& frame, uint32_t hidden_left = 0) {
    const PassContext context{commands, pipelines_, frame};
    context.BindFrame();
    const View& view = frame.plan().view;
    context.DrawInto({corner, {view.width, view.height}});
    const uint32_t hidden = std::min(hidden_left, view.width);
    commands.setScissor(0, vk::Rect2D{{corner.x + static_cast<int>(hidden), corner.y},
                                      {view.width - hidden, view.height}});
    RecordResolvePass(context, pass);
    RecordSlicePass(context, pass);
    RecordLinePass(context, pass);
    frame.timestamps().Mark(commands, "compose");
  }

  void RecordReadBack(const vk::raii::CommandBuffer& commands, const PictureTarget& picture) const {
    const vk::Extent2D size = picture.target.size;
    const vk::BufferImageCopy copy{.imageSubresource = {vk::ImageAspectFlagBits::eColor, 0, 0, 1},
                                   .imageExtent = {size.width, size.height, 1}};
    commands.copyImageToBuffer(picture.image.handle(), gpu::kTransferRead.layout, pixels_.handle(),
                               copy);
    gpu::Barrier(commands, gpu::kTransferWrite, gpu::kHostRead);
  }

  const gpu::Device& device_;
  Bindings bindings_;
  RenderPasses render_passes_;
  Pipelines pipelines_;
  ModelCache models_;
  ClusterCache clusters_;
  Scenery scenery_;
  Wardrobe wardrobe_;
  Crowds crowds_;
  GrassPlanner grass_;
  GrassKernels grass_kernels_;
  CrumblePlanner crumble_planner_;
  std::unique_ptr<Crumbler> crumbler_;  // Made when something first crumbles.
  QualityGovernor governor_;
  std::shared_ptr<const SceneTargets> targets_;
  RenderStats stats_;

  // For a window.
  std::deque<FrameResources> frames_;
  uint64_t frames_prepared_ = 0;
  FrameResources* prepared_ = nullptr;
  std::pair<uint64_t, Camera> last_moment_;

  // For bitmaps.
  FrameResources still_frame_;
  std::optional<PictureTarget> picture_;
  gpu::Buffer pixels_;
};

absl::StatusOr<std::unique_ptr<Renderer>> Renderer::Create(
    const gpu::Device& device, const std::filesystem::path& cluster_folder) {
  return gpu::Guard("start drawing", [&]() -> absl::StatusOr<std::unique_ptr<Renderer>> {
    return std::unique_ptr<Renderer>(
        new Renderer(std::make_unique<Passes>(device, cluster_folder)));
  });
}

Renderer::Renderer(std::unique_ptr<Passes> passes) : passes_(std::move(passes)) {}
Renderer::~Renderer() = default;

absl::StatusOr<Bitmap> Renderer::DrawToBitmap(const Snapshot& snapshot, const View& view) {
  return gpu::Guard("draw", [&] { return passes_->DrawToBitmap(snapshot, view); });
}

absl::Status Renderer::Prepare(VkCommandBuffer commands, const Snapshot& snapshot,
                               const View& view) {
  return gpu::Guard("draw", [&] { return passes_->Prepare(commands, snapshot, view); });
}

absl::Status Renderer::Compose(VkCommandBuffer commands, VkRenderPass pass, VkOffset2D corner,
                               uint32_t hidden_left) {
  return gpu::Guard("draw", [&] { return passes_->Compose(commands, pass, corner, hidden_left); });
}

const RenderStats& Renderer::stats() const { return passes_->stats(); }

absl::StatusOr<MoteCensus> Renderer::CountMotes() const { return passes_->CountMotes(); }

}  // namespace squall::render
