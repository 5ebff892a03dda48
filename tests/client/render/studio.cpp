#include "tests/client/render/studio.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <vector>

#include "common/assets/attributes.h"
#include "common/assets/model.h"

namespace squall::render {

void Store(const glm::dvec3& value, v1::Vec3& out) {
  out.set_x(value.x);
  out.set_y(value.y);
  out.set_z(value.z);
}

void Store(const glm::dvec3& position, const glm::dmat3& axes, v1::Placement& out) {
  Store(position, *out.mutable_position());
  out.clear_basis();
  for (int i = 0; i < 9; ++i) out.add_basis(static_cast<float>(axes[i / 3][i % 3]));
}

glm::dmat3 Scaling(double x, double y, double z) { return {x, 0, 0, 0, y, 0, 0, 0, z}; }

v1::ModelAsset Plate(float width, float height) {
  constexpr uint32_t kRows = 16;
  v1::ModelAsset model;
  model.add_materials();
  v1::ModelPart& part = *model.add_parts();
  part.set_material(0);
  std::vector<glm::vec3> positions;
  std::vector<glm::vec2> uvs;
  for (uint32_t i = 0; i < 2 * (kRows + 1); ++i) {
    const glm::vec2 share = glm::vec2(glm::uvec2(i % 2, i / 2)) / glm::vec2(1, kRows);
    positions.emplace_back((share.x - 0.5F) * width, share.y * height, 0);
    uvs.emplace_back(share.x, 1 - share.y);
  }
  for (uint32_t row = 0; row < kRows; ++row) {
    for (const uint32_t corner : {0, 1, 2, 2, 1, 3}) part.add_indices(2 * row + corner);
  }
  SetAttribute(part, "POSITION", positions);
  SetAttribute(part, "NORMAL", std::vector<glm::vec3>(positions.size(), {0, 0, 1}));
  SetAttribute(part, "TEXCOORD_0", uvs);
  return model;
}

v1::ModelAsset MagentaPlate(float width, float height) {
  v1::ModelAsset model = Plate(width, height);
  model.mutable_materials(0)->set_unlit(true);
  model.mutable_materials(0)->mutable_base_color()->set_g(0);
  return model;
}

void SetTexture(const Bitmap& bitmap, v1::ModelAsset& model) {
  model.mutable_materials(0)->mutable_base_color_texture()->set_image(model.images_size());
  model.add_images()->set_data(EncodePng(bitmap));
}

Studio::Studio(const gpu::DeviceOptions& options)
    : device(Must(gpu::Device::Create(options))), renderer(Must(Renderer::Create(*device))) {}

v1::Model& Studio::AddModel(const std::string& name, const v1::ModelAsset& model) {
  v1::Model& entry = (*scene.mutable_models())[name];
  entry.mutable_sway()->set_bend(2);
  entry.set_asset(assets.Put(EncodeModel(model).bytes));
  return entry;
}

v1::InstanceState& Studio::AddInstance(const std::string& model, const glm::dvec3& position,
                                       const glm::dmat3& axes) {
  v1::InstanceState& instance = *frame.add_instances();
  instance.set_name(fmt::format("{}{}", model, frame.instances_size()));
  instance.set_model(model);
  Store(position, axes, *instance.mutable_placement());
  return instance;
}

Bitmap Studio::Draw() {
  Bitmap picture = Must(renderer->DrawToBitmap(snapshot(), view));
  if (const std::optional<std::string> folder = EnvironmentVariable("SQUALL_PICTURES")) {
    const testing::TestInfo* test = testing::UnitTest::GetInstance()->current_test_info();
    const std::string name = fmt::format("{}-{}.png", test->name(), ++pictures_drawn);
    Must(WriteFileAtomically(std::filesystem::path(*folder) / name, EncodePng(picture)));
  }
  return picture;
}

glm::dvec2 Studio::PixelOf(const glm::dvec3& point) const {
  const glm::dvec2 spot = Project(view.camera, view.aspect(), point).value_or(glm::dvec2(-1));
  return spot * glm::dvec2(view.width, view.height);
}

glm::ivec3 Studio::ColorAt(const Bitmap& picture, const glm::dvec3& point) const {
  const glm::ivec2 pixel(PixelOf(point));
  return PixelAt(picture, pixel.x, pixel.y);
}

void RenderTest::TearDown() {
  studio_.reset();
  EXPECT_EQ(gpu::ValidationMessageCount(), messages_before_);
}

glm::ivec3 PixelAt(const Bitmap& picture, int x, int y) {
  if (x < 0 || x >= picture.width || y < 0 || y >= picture.height) {
    throw std::out_of_range(fmt::format("pixel ({}, {}) is outside the picture", x, y));
  }
  const uint8_t* pixel = picture.rgba.data() + 4 * (static_cast<size_t>(y) * picture.width + x);
  return {pixel[0], pixel[1], pixel[2]};
}

int Brightness(const glm::ivec3& color) { return (color.r + color.g + color.b) / 3; }

int CountPixels(const Bitmap& picture, absl::FunctionRef<bool(const glm::ivec3&)> matches) {
  int count = 0;
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) count += matches(PixelAt(picture, x, y)) ? 1 : 0;
  }
  return count;
}

int CountMagenta(const Bitmap& picture) {
  return CountPixels(picture, [](const glm::ivec3& c) { return std::min(c.r, c.b) > c.g + 110; });
}

namespace {

int LargestDifference(const glm::ivec3& a, const glm::ivec3& b) {
  return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
}

MATCHER_P2(IsWithin, expected, tolerance,  // NOLINT: the macro's own names.
           fmt::format("is near ({}, {}, {})", expected.r, expected.g, expected.b)) {
  *result_listener << fmt::format("it is ({}, {}, {})", arg.r, arg.g, arg.b);
  return LargestDifference(arg, expected) <= tolerance;
}

}  // namespace

int CountDifferent(const Bitmap& a, const Bitmap& b, int tolerance) {
  int count = 0;
  for (int y = 0; y < a.height; ++y) {
    for (int x = 0; x < a.width; ++x) {
      count += LargestDifference(PixelAt(a, x, y), PixelAt(b, x, y)) > tolerance ? 1 : 0;
    }
  }
  return count;
}

testing::Matcher<glm::ivec3> ColorNear(const glm::ivec3& expected, int tolerance) {
  return IsWithin(expected, tolerance);
}

}  // namespace squall::render
