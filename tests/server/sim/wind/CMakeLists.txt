squall_test(wind
  SOURCES motor_stamp_test.cpp pressure_test.cpp same_bits_test.cpp volume_test.cpp
          wind_field_test.cpp wind_system_test.cpp
  PRIVATE squall_backends squall_compute_cpu squall_gpu squall_scene_yaml squall_sim squall_simd)
