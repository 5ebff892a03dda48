squall_library(render_studio
  SOURCES studio.cpp
  PUBLIC squall_render squall_test_support)
target_compile_options(squall_render_studio PRIVATE -O0)

squall_test(render
  SOURCES camera_test.cpp governor_test.cpp light_test.cpp mip_chain_test.cpp models_test.cpp
          overlays_test.cpp
  PRIVATE squall_render_studio)
