# Making, reading and writing models share one program, because their tests use one another.
find_package(nlohmann_json REQUIRED)
squall_test(models
  SOURCES artists_files_test.cpp fbx_obj_test.cpp gltf_test.cpp ../builtin/builtin_test.cpp
          ../export/glb_test.cpp ../../fuzz/models_test.cpp
  PRIVATE squall_builtin squall_export squall_image squall_import squall_proto_scene
          nlohmann_json::nlohmann_json)
