// The order in which a model's surface goes, and how far a reference has taken it.
#pragma once

#include "common/bend/bend_instance.h"

namespace squall::kernel {
#include "shaders/render/crumble/pattern.glsl"
}  // namespace squall::kernel

namespace squall {

inline constexpr uint32_t kWidestPatternTexture = 4096;

// Here and below, `settings` is resolved, and results are the same bits on every machine.
kernel::CrumblePattern PatternOf(const v1::Disintegration& settings, const RiggedModel& model,
                                 uint32_t seed);

// The asset of its texture's model. Empty if its pattern has none.
std::string TextureAssetOf(const v1::Disintegration& settings, const v1::Scene& scene);

// From 0 to 1. It blends and repeats as a sampler does.
float GreyAt(const v1::HeightMap& image, const glm::vec2& uv);

// The value in the pattern below which the surface is gone. It starts below 0 and ends above 1 by
// as much as the edge, early emission and flight need, so that nothing shows at either end.
float FrontAt(const v1::Disintegration& settings, float reference);

// The same as a level.
uint32_t CutAt(float front);

}  // namespace squall
