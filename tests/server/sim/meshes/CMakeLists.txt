squall_test(meshes
  SOURCES bend_test.cpp mesh_system_test.cpp read_back.cpp
  PRIVATE squall_backends squall_bake squall_export squall_gpu squall_prepare squall_render_plan
          squall_session)
squall_compile_shader(${CMAKE_CURRENT_SOURCE_DIR}/read_back.comp
                      ${CMAKE_CURRENT_BINARY_DIR}/read_back.spv -O)
squall_embed(meshes_test ReadBackShader ${CMAKE_CURRENT_BINARY_DIR}
             ${CMAKE_CURRENT_BINARY_DIR}/read_back.spv)
