find_package(nlohmann_json REQUIRED)
squall_test(programs
  SOURCES command_test.cpp durability_test.cpp server_test.cpp
  PRIVATE squall_connection squall_scene_yaml nlohmann_json::nlohmann_json)
add_dependencies(programs_test squall squall-server)
