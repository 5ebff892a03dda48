squall_library(bend
  SOURCES bake_asset.cpp
  PUBLIC squall_assets squall_math squall_proto_bake)
