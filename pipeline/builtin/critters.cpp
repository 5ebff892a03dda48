// Small animals, for particles. Each limb is a rigid part on a node of its own.
#include <fmt/core.h>
#include "pipeline/builtin/generators.h"
#include "pipeline/builtin/numbers.h"
#include "pipeline/builtin/shapes.h"

namespace squall::builtin {
namespace {

// Returns its node. `mesh` is in the model's space.
uint32_t AddLimb(v1::ModelAsset& model, const std::string& name, const glm::vec3& joint,
                 const Mesh& mesh, uint32_t color) {
  v1::ModelNode& node = *model.add_nodes();
  node.set_name(name);
  node.mutable_translation()->Add(&joint.x, &joint.x + 3);
  v1::ModelMaterial material = PlainMaterial(name, Rgb(color), 0.7F);
  material.set_double_sided(name.starts_with("wing"));
  mesh.AddTo(model, material).set_node(model.nodes_size() - 1);
  return model.nodes_size() - 1;
}

// Turns a node to and fro, once in the clip.
void AddSwing(v1::ModelClip& clip, uint32_t node, const glm::vec3& axis, float seconds,
              absl::FunctionRef<float(float phase_degrees)> degrees_at) {
  constexpr int kSteps = 16;
  v1::ModelClip::Channel& channel = *clip.add_channels();
  channel.set_node(node);
  channel.set_property(v1::ModelClip::Channel::ROTATION);
  for (int step = 0; step <= kSteps; ++step) {
    const float half = degrees_at(360 * Share(step % kSteps, kSteps)) / 2;
    const glm::vec4 turn(axis * Sine(half), Cosine(half));
    channel.add_times(seconds * Share(step, kSteps));
    channel.mutable_values()->Add(&turn.x, &turn.x + 4);
  }
}

v1::ModelClip& AddClip(v1::ModelAsset& model, const std::string& name) {
  model.add_clips()->set_name(name);
  return *model.mutable_clips()->rbegin();
}

}  // namespace

// A gull, a metre from tip to tip, with its middle at the origin.
v1::ModelAsset Bird() {
  v1::ModelAsset model;
  v1::ModelClip &flap = AddClip(model, "flap"), &glide = AddClip(model, "glide");
  Mesh body, beak;
  body.AddEllipsoid({0, 0, 0}, {0.05F, 0.05F, 0.16F}, 6);
  body.AddEllipsoid({0, 0.02F, 0.16F}, {0.032F, 0.032F, 0.045F}, 6);
  body.AddEllipsoid({0, 0.005F, -0.18F}, {0.05F, 0.008F, 0.08F}, 4);
  beak.AddEllipsoid({0, 0.015F, 0.21F}, {0.01F, 0.01F, 0.03F}, 4);
  AddLimb(model, "body", {}, body, 0xf0f0ec);
  AddLimb(model, "beak", {}, beak, 0xe8a030);
  for (const float side : {1.0F, -1.0F}) {
    // Out from the shoulder, up, and the leading and the trailing edge.
    constexpr glm::vec4 kRibs[] = {{0.03F, 0.02F, 0.07F, -0.06F},
                                   {0.22F, 0.06F, 0.11F, -0.03F},
                                   {0.38F, 0.045F, 0.05F, -0.05F},
                                   {0.5F, 0.02F, -0.07F, -0.08F}};
    Mesh wing;
    wing.AddSurface(1, 3, [&](int row, int column) {
      const glm::vec4& rib = kRibs[column];
      return Mesh::Vertex{{side * rib.x, rib.y, rib[2 + row]}, {Share(column, 3), Share(row, 1)}};
    });
    const uint32_t node =
        AddLimb(model, side > 0 ? "wing.L" : "wing.R", {side * 0.03F, 0.02F, 0}, wing, 0xb4bac2);
    AddSwing(flap, node, {0, 0, side}, 0.4F, [](float phase) { return 42 * Sine(phase); });
    AddSwing(glide, node, {0, 0, side}, 1.6F, [](float phase) { return 4 * Sine(phase); });
  }
  return model;
}

// A shore crab, 0.3 m across. It faces +Z, and scuttles along X.
v1::ModelAsset Crab() {
  v1::ModelAsset model;
  v1::ModelClip &idle = AddClip(model, "idle"), &scuttle = AddClip(model, "scuttle");
  Mesh shell, eyes;
  shell.AddEllipsoid({0, 0.055F, 0}, {0.075F, 0.03F, 0.055F}, 8);
  for (const float side : {1.0F, -1.0F}) {
    eyes.AddEllipsoid({side * 0.02F, 0.085F, 0.045F}, {0.007F, 0.011F, 0.007F}, 4);
    // Every other leg moves as one.
    for (const int set : {0, 1}) {
      Mesh legs;
      for (int leg = set; leg < 4; leg += 2) {
        const float z = 0.03F - 0.022F * static_cast<float>(leg);
        legs.AddTube({{{side * 0.06F, 0.05F, z},
                       {side * 0.115F, 0.07F, 1.7F * z},
                       {side * 0.15F, 0, 2.3F * z}}},
                     3, 1, [](float t) { return 0.009F - 0.006F * t; });
      }
      const uint32_t node = AddLimb(model, fmt::format("legs{}.{}", set, side > 0 ? 'L' : 'R'),
                                    {side * 0.06F, 0.05F, 0}, legs, 0xd8703c);
      AddSwing(scuttle, node, {0, 0, side}, 0.2F,
               [&](float phase) { return 12 + 14 * Sine(phase + 180 * static_cast<float>(set)); });
    }
    Mesh claw;
    claw.AddTube({{{side * 0.05F, 0.05F, 0.035F}, {side * 0.085F, 0.05F, 0.07F}}}, 4, 1,
                 [](float) { return 0.009F; });
    claw.AddEllipsoid({side * 0.062F, 0.052F, 0.085F}, {0.035F, 0.017F, 0.016F}, 6);
    const uint32_t node = AddLimb(model, side > 0 ? "claw.L" : "claw.R",
                                  {side * 0.05F, 0.05F, 0.035F}, claw, 0xe88a50);
    AddSwing(idle, node, {-1, 0, 0}, 2, [&](float phase) { return 10 + 14 * side * Sine(phase); });
  }
  AddLimb(model, "shell", {}, shell, 0xc2492a);
  AddLimb(model, "eyes", {}, eyes, 0x201814);
  return model;
}

// At full stretch, 0.9 m long. It faces +Z.
v1::ModelAsset Hare() {
  Mesh coat, scut, eyes;
  coat.AddEllipsoid({0, 0.27F, 0.02F}, {0.1F, 0.11F, 0.26F}, 8);
  coat.AddEllipsoid({0, 0.38F, 0.3F}, {0.058F, 0.062F, 0.1F}, 8);
  scut.AddEllipsoid({0, 0.33F, -0.26F}, glm::vec3(0.045F), 6);
  for (const float side : {1.0F, -1.0F}) {
    const auto limb = [&](std::vector<glm::vec3> points, float thickest) {
      for (glm::vec3& point : points) point.x *= side;
      coat.AddTube({points}, 5, 1,
                   [&](float t) { return thickest * (1 - t) * (0.6F + 2 * t) + 0.008F; });
    };
    limb({{0.025F, 0.41F, 0.27F}, {0.05F, 0.52F, 0.2F}, {0.065F, 0.6F, 0.12F}}, 0.024F);
    limb({{0.055F, 0.25F, 0.17F}, {0.055F, 0.12F, 0.25F}, {0.055F, 0, 0.36F}}, 0.026F);
    limb(
        {{0.06F, 0.28F, -0.1F}, {0.075F, 0.16F, -0.2F}, {0.07F, 0.12F, -0.36F}, {0.07F, 0, -0.48F}},
        0.06F);
    eyes.AddEllipsoid({side * 0.046F, 0.4F, 0.335F}, glm::vec3(0.012F), 4);
  }
  v1::ModelAsset model;
  coat.AddTo(model, PlainMaterial("coat", Rgb(0x9a7048), 0.9F));
  scut.AddTo(model, PlainMaterial("scut", Rgb(0xf0ece0), 0.9F));
  eyes.AddTo(model, PlainMaterial("eyes", Rgb(0x201814), 0.4F));
  return model;
}

}  // namespace squall::builtin
