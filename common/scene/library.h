// The layers under an authored value: its preset, and below that its default.
#pragma once

#include "common/base/status.h"
#include "common/scene/path.h"
#include "squall/v1/scene.pb.h"

namespace squall {

// The schema's defaults, in the form that Library.defaults has.
const v1::Scene& SchemaDefaults();

// Makes the subject in `resolved` what `sparse` says, with the library filling the gaps.
void ResolveSubject(const Subject& subject, const v1::Scene& sparse, const v1::Library& library,
                    v1::Scene& resolved);

v1::Scene ResolveScene(const v1::Scene& sparse, const v1::Library& library);

// Copies a field that is not a map, or clears it if `from` leaves it unset.
void CopyField(const Field& field, const Message& from, Message& to);

// A model's file can carry its tuning, which then acts as a preset: every value but those that say
// where the model comes from and how it is baked. One field holds that as JSON, in place of a name.
bool HoldsTuning(const Field& field);
v1::Model TuningOf(v1::Model model);
// Checks each value as in a scene file, and reports it under `path`.
absl::StatusOr<v1::Model> ParseTuning(const std::string& json, const std::string& path);

}  // namespace squall
