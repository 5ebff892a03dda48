squall_library(prepare
  SOURCES bake_cache.cpp model.cpp prepare.cpp
  PUBLIC squall_scene_yaml squall_assets
  PRIVATE squall_bake squall_builtin squall_import spdlog::spdlog)
