squall_library(prepare
  SOURCES model.cpp prepare.cpp
  PUBLIC squall_scene_yaml squall_assets
  PRIVATE squall_builtin squall_import spdlog::spdlog)
