find_package(hwy REQUIRED)
find_package(TBB REQUIRED)

squall_library(compute
  SOURCES compute.cpp
  PUBLIC squall_base squall_math)

# Highway, with the same targets wherever it is used. Twins keep vectors in arrays and structs,
# which the targets whose vectors have no fixed size do not allow.
add_library(squall_simd INTERFACE)
target_link_libraries(squall_simd INTERFACE hwy::hwy)
target_compile_definitions(squall_simd INTERFACE
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3)")

squall_library(compute_cpu
  SOURCES cpu_compute.cpp
  PUBLIC squall_compute
  PRIVATE squall_simd)

squall_library(compute_tbb
  SOURCES tbb_workers.cpp
  PUBLIC squall_compute
  PRIVATE TBB::tbb)

squall_library(backends
  SOURCES backends.cpp
  PUBLIC squall_compute
  PRIVATE squall_compute_cpu squall_compute_tbb)
