squall_library(frame
  SOURCES blend.cpp codec.cpp scene_patch.cpp
  PUBLIC squall_scene squall_proto_service
  PRIVATE PkgConfig::zstd)
