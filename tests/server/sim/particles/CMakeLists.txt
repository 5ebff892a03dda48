squall_test(particles
  SOURCES language_test.cpp physics_test.cpp presets_test.cpp state_test.cpp
  PRIVATE squall_backends squall_compute_cpu squall_frame squall_prepare squall_session)
