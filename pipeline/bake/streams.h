#pragma once

#include <string>

#include "pipeline/bake/binding.h"
#include "squall/v1/bake.pb.h"

namespace squall::bake {

// Writes a binding out as the bake's parts. `colors` names the attribute that the artist painted
// for the wind; if it is empty, colours are made up from the binding.
void WriteStreams(const Job& job, const Binding& binding, const std::string& colors,
                  v1::BakeAsset& bake);

// Adds an attribute to a part, unless it is all zeros.
void AddStream(std::string_view name, const std::vector<glm::vec4>& values,
               v1::BakeAsset::Part& part);

}  // namespace squall::bake
