# What systems are made of, and the actors that all of them read.
squall_library(system
  SOURCES actors/actor_system.cpp actors/puppet.cpp actors/reins.cpp motion.cpp
  PUBLIC squall_scene squall_assets squall_bend squall_level squall_proto_state)

add_subdirectory(wind)
add_subdirectory(cloth)
add_subdirectory(particles)
add_subdirectory(trample)

# World. It links no gRPC, SQLite, Vulkan, YAML or importer, so that a game can embed it.
squall_library(sim
  SOURCES disintegration/disintegration_system.cpp disintegration/progress.cpp
          meshes/body.cpp meshes/flow.cpp meshes/mesh_records.cpp meshes/mesh_step.cpp
          meshes/mesh_system.cpp meshes/scatter.cpp meshes/spring.cpp probes/probe_system.cpp
          world.cpp
  PUBLIC squall_system squall_cloth squall_compute squall_particles squall_trample squall_wind)
target_link_libraries(squall_sim PRIVATE squall_crumble_pattern squall_proto_disintegration_state)
