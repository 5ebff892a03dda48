#pragma once

#include "editor/document/document.h"

namespace squall::ui {

// This user's steps, which a click undoes or redoes, and then everyone's edits in the session.
// Fills the rest of the present window.
void DrawHistoryPanel(Document& document);

}  // namespace squall::ui
