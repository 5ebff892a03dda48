squall_benchmark(wind SOURCES wind_bench.cpp
  PRIVATE squall_backends squall_compute_cpu squall_wind_field squall_wind_volume)
squall_benchmark(render
  SOURCES render_bench.cpp
  PRIVATE squall_backends squall_prepare squall_render_studio squall_session)
squall_benchmark(session
  SOURCES session_bench.cpp
  PRIVATE squall_backends squall_connection squall_prepare squall_session)
add_dependencies(session_bench squall-server)
squall_benchmark(meshes
  SOURCES meshes_bench.cpp
  PRIVATE squall_backends squall_bake squall_prepare squall_session)
