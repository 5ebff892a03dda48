find_package(nlohmann_json REQUIRED)

squall_library(export
  SOURCES glb.cpp glb_document.cpp glb_materials.cpp glb_primitives.cpp vector_field.cpp
  PUBLIC squall_assets
  PRIVATE nlohmann_json::nlohmann_json)
