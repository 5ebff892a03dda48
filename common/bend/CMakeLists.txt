squall_library(bend
  SOURCES bake_asset.cpp bend_instance.cpp fit.cpp rig.cpp sample.cpp skinning.cpp
  PUBLIC squall_assets squall_math squall_proto_bake squall_scene)
