find_package(X11 REQUIRED)

squall_library(render_studio
  SOURCES studio.cpp
  PUBLIC squall_render squall_test_support)
target_compile_options(squall_render_studio PRIVATE -O0)

squall_test(render
  SOURCES artists_models_test.cpp camera_test.cpp cloth_test.cpp governor_test.cpp light_test.cpp
          grass_test.cpp particles_test.cpp trample_test.cpp
          mip_chain_test.cpp models_test.cpp overlays_test.cpp window_test.cpp x11_window.cpp
          clusters_test.cpp
  PRIVATE squall_backends squall_builtin squall_import squall_prepare squall_render_studio
          squall_session Vulkan::Vulkan X11::X11)
set_source_files_properties(x11_window.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_sources(render_test PRIVATE disintegration_test.cpp)
