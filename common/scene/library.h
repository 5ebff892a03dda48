// The layers under an authored value: its preset, and below that its default.
#pragma once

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

}  // namespace squall
