#pragma once

#include "squall/v1/asset.pb.h"

namespace squall::builtin {

v1::ModelAsset Conifer();
v1::ModelAsset Broadleaf();
v1::ModelAsset Bush();
v1::ModelAsset Fern();
v1::ModelAsset Flower();
v1::ModelAsset Hair();
v1::ModelAsset Fur();
v1::ModelAsset Figure();
v1::ModelAsset Axe();
v1::ModelAsset Bird();
v1::ModelAsset Crab();
v1::ModelAsset Pampas();
v1::ModelAsset Boat();
v1::ModelAsset Hare();

}  // namespace squall::builtin
