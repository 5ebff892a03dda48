find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(benchmark REQUIRED)
include(GoogleTest)

squall_library(test_support
  SOURCES support/support.cpp
  PUBLIC squall_os GTest::gmock rapidcheck)
target_compile_definitions(squall_test_support PRIVATE SQUALL_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")

add_subdirectory(common/base)
add_subdirectory(common/gpu)
add_subdirectory(common/assets)
add_subdirectory(common/math)
add_subdirectory(server/compute)
add_subdirectory(common/scene)
add_subdirectory(server/sim/wind)
add_subdirectory(server/sim/world)
add_subdirectory(server/session)
add_subdirectory(pipeline/import)
add_subdirectory(client/render)
add_subdirectory(pipeline/bake)
add_subdirectory(e2e)
add_subdirectory(bench)
