// Builds small frames by hand, draws them with the real renderer, and measures the pictures.
#pragma once

#include <absl/functional/function_ref.h>

#include <glm/mat3x3.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <memory>
#include <optional>
#include <string>

#include "client/render/renderer.h"
#include "common/assets/asset_store.h"
#include "squall/v1/asset.pb.h"
#include "squall/v1/frame.pb.h"
#include "tests/support/support.h"

namespace squall::render {

void Store(const glm::dvec3& value, v1::Vec3& out);
void Store(const glm::dvec3& position, const glm::dmat3& axes, v1::Placement& out);
glm::dmat3 Scaling(double x, double y, double z);

// A white, one-sided rectangle that faces +Z and stands on the origin, in 16 rows.
v1::ModelAsset Plate(float width, float height);

// The same, drawn in exactly kMagenta.
v1::ModelAsset MagentaPlate(float width, float height);
inline const glm::ivec3 kMagenta{255, 0, 255};

void SetTexture(const Bitmap& bitmap, v1::ModelAsset& model);

struct Studio {
  explicit Studio(const gpu::DeviceOptions& options = {.graphics = true, .validate = true});

  v1::Model& AddModel(const std::string& name, const v1::ModelAsset& model);
  v1::InstanceState& AddInstance(const std::string& model, const glm::dvec3& position = {},
                                 const glm::dmat3& axes = glm::dmat3(1));
  Snapshot snapshot() const { return {frame, scene, assets}; }

  // Also keeps the picture, as $SQUALL_PICTURES/TEST-N.png, if that variable is set.
  Bitmap Draw();
  glm::ivec3 ColorAt(const Bitmap& picture, const glm::dvec3& point) const;
  glm::dvec2 PixelOf(const glm::dvec3& point) const;

  std::unique_ptr<gpu::Device> device;
  std::unique_ptr<Renderer> renderer;
  v1::Frame frame;
  v1::Scene scene;
  AssetStore assets;
  View view{
      .camera = {{0, 2, 10}, {0, 2, 0}}, .width = 320, .height = 240, .quality = kFullQuality};
  int pictures_drawn = 0;
};

// Fails if Vulkan's validation says anything, tear-down included.
class RenderTest : public testing::Test {
 protected:
  void TearDown() override;

  const uint64_t messages_before_ = gpu::ValidationMessageCount();
  std::optional<Studio> studio_{std::in_place};
};

glm::ivec3 PixelAt(const Bitmap& picture, int x, int y);
int Brightness(const glm::ivec3& color);
int CountPixels(const Bitmap& picture, absl::FunctionRef<bool(const glm::ivec3&)> matches);
int CountMagenta(const Bitmap& picture);
// Pixels in which some channel differs by more than `tolerance`.
int CountDifferent(const Bitmap& a, const Bitmap& b, int tolerance = 0);

testing::Matcher<glm::ivec3> ColorNear(const glm::ivec3& expected, int tolerance = 3);

}  // namespace squall::render
