# The particle language: from an emitter's settings and programs to lists of operations.
squall_library(particle_language
  SOURCES code.cpp graph.cpp intrinsics.cpp lexer.cpp lowering.cpp parser.cpp program.cpp
          statements.cpp
  PUBLIC squall_base squall_math squall_proto_scene)
squall_embed(squall_particle_language ParticleLibraryFiles ${CMAKE_CURRENT_SOURCE_DIR}/library
             ${CMAKE_CURRENT_SOURCE_DIR}/library/functions.sqp
             ${CMAKE_CURRENT_SOURCE_DIR}/library/spawn.sqp
             ${CMAKE_CURRENT_SOURCE_DIR}/library/update.sqp)
