# squall_embed(TARGET FUNCTION BASE files...)
# Builds the files into TARGET, as `std::span<const EmbeddedFile> squall::FUNCTION()`.
# Each is named by its path below the folder BASE.
function(squall_embed target function base)
  set(source ${PROJECT_BINARY_DIR}/generated/${function}.cc)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${source} -DFUNCTION=${function} -DBASE=${base}
            "-DFILES=${ARGN}" -P ${PROJECT_SOURCE_DIR}/cmake/WriteEmbedded.cmake
    DEPENDS ${ARGN} ${PROJECT_SOURCE_DIR}/cmake/WriteEmbedded.cmake
    COMMENT "Embedding ${function}"
    VERBATIM)
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# squall_compile_shader(SOURCE OUTPUT [glslc flags...])
# Compiles GLSL to SPIR-V for Vulkan 1.1. Includes are written from the project's root.
function(squall_compile_shader source output)
  cmake_path(GET output PARENT_PATH folder)
  cmake_path(GET output FILENAME name)
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${GLSLC} --target-env=vulkan1.1 -Werror -I ${PROJECT_SOURCE_DIR} ${ARGN}
            -MD -MF ${output}.d -o ${output} ${source}
    DEPENDS ${source}
    DEPFILE ${output}.d
    COMMENT "Compiling shader ${name}"
    VERBATIM)
endfunction()
