squall_test(compute
  SOURCES compute_test.cpp exact_spirv_test.cpp
  PRIVATE squall_backends squall_compute_cpu squall_compute_tbb squall_compute_vulkan)
