squall_benchmark(wind SOURCES wind_bench.cpp
  PRIVATE squall_backends squall_compute_cpu squall_wind_field squall_wind_volume)
