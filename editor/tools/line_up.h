// Shows copies of one model by themselves, each in a steady wind of its own. They are transient
// instances, so all who watch the stage see them, any editor can end them, and none is saved.
#pragma once

#include <string>

#include "editor/document/document.h"

namespace squall::ui {

// The selected model at each named speed, side by side; or the end of that.
void ToggleLineUp(Document& document);

// One copy in still air, where its vertices are at rest.
void ShowAtRest(Document& document, const std::string& model);

// The model and its card cluster, in a steady wind of the ambient speed.
void ShowBesideCluster(Document& document, const std::string& model);
bool IsBesideCluster(const v1::Scene& effective, const std::string& model);

// The copy of ShowAtRest, once it has arrived.
const v1::InstanceState* FindCopyAtRest(const v1::Frame& frame);

// Removes whatever copies there are. It is empty if there are none.
v1::Edit EndOfLineUp(const v1::Scene& effective);
void EndLineUp(Document& document);

// What each copy is, under it, over the scene.
void DrawLineUpLabels(const Lens& lens, Document& document);

// While there are copies: what they are, and the way back to the scene.
void DrawLineUpBar(const Rect& view_area, Document& document);

}  // namespace squall::ui
