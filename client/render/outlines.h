#pragma once

#include <absl/functional/function_ref.h>

#include <optional>
#include <string>

#include "client/render/line_list.h"
#include "client/render/snapshot.h"
#include "client/render/view_options.h"
#include "common/assets/model.h"

namespace squall::render {

// A model's box in metres; nothing if there is no such model to draw.
using MeasureModel = absl::FunctionRef<std::optional<ModelBounds>(const std::string& name)>;

// The volume, motors, probes, actors' markers and the selection, as the options ask.
void AddOutlines(const Snapshot& snapshot, const ViewOptions& options, MeasureModel measure,
                 LineList& lines);

}  // namespace squall::render
