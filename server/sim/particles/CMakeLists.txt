squall_library(particles
  SOURCES emitter.cpp environment.cpp interpreter.cpp interpreter_twin.cpp lattice.cpp
          level_buffer.cpp particle_system.cpp particle_views.cpp pool.cpp
  PUBLIC squall_particle_lists squall_proto_particle_state squall_wind
  PRIVATE squall_simd PkgConfig::xxhash)
# Highway has the twin include itself once for every target.
set_source_files_properties(interpreter_twin.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
