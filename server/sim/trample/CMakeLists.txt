squall_library(trample
  SOURCES field.cpp stamps.cpp trample_system.cpp tramplers.cpp
  PUBLIC squall_cloth squall_particles
  PRIVATE PkgConfig::xxhash)
