#pragma once

#include "editor/document/document.h"

namespace squall::ui {

// What it needs, up to `most`. It is 0 unless the shown stage is a playback.
float WhatIfPanelHeight(Document& document, float most);

// A playback's overrides, the recorded edits that they have made impossible, and ways to keep them.
void DrawWhatIfPanel(const Rect& area, Document& document);

}  // namespace squall::ui
