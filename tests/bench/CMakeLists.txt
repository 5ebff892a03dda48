squall_benchmark(wind SOURCES wind_bench.cpp
  PRIVATE squall_backends squall_compute_cpu squall_wind_field squall_wind_volume)
squall_benchmark(render
  SOURCES render_bench.cpp
  PRIVATE squall_builtin squall_import squall_render_studio squall_scene_yaml)
squall_benchmark(session
  SOURCES session_bench.cpp
  PRIVATE squall_backends squall_connection squall_prepare squall_session)
add_dependencies(session_bench squall-server)
