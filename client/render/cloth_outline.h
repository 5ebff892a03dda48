#pragma once

#include "client/render/line_list.h"
#include "client/render/view_options.h"
#include "common/cloth/pattern.h"

namespace squall::render {

// The frame's nodes must be the pattern's.
void OutlineCloth(const v1::ClothState& cloth, const ClothPattern& pattern, ClothView view,
                  LineList& lines);

void OutlineCollider(const v1::ColliderState& collider, LineList& lines);

}  // namespace squall::render
