#pragma once

#include <memory>
#include <optional>
#include <string>

#include "client/render/renderer.h"
#include "server/sim/world.h"

namespace squall {

// Draws worlds without a display.
class Photographer {
 public:
  struct Options {
    render::View view;
    // One of the scene's. Empty takes its first; with none, the first picture frames what the scene
    // holds, and later ones keep that view.
    std::string camera;
    std::optional<render::Camera> fixed_camera;
    std::vector<v1::SliceChoice> slices;
  };

  static absl::StatusOr<std::unique_ptr<Photographer>> Create(Options options);

  // A PNG file's bytes.
  absl::StatusOr<std::string> Take(const World& world, const AssetStore& assets);

  const gpu::Device& device() const { return *device_; }

 private:
  explicit Photographer(Options options) : options_(std::move(options)) {}
  absl::StatusOr<render::Camera> ChooseCamera(const render::Snapshot& snapshot);

  Options options_;
  std::unique_ptr<gpu::Device> device_;
  std::unique_ptr<render::Renderer> renderer_;
};

}  // namespace squall
