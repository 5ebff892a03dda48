cmake_minimum_required(VERSION 3.25)
project(Squall VERSION 0.1.0 LANGUAGES C CXX)

option(SQUALL_TESTS "Build the tests and benchmarks" ON)
set(SQUALL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/Embed.cmake)

add_subdirectory(proto)
add_subdirectory(common/base)
add_subdirectory(common/gpu)
add_subdirectory(common/scene)
add_subdirectory(common/assets)
add_subdirectory(common/math)
add_subdirectory(server/compute)
add_subdirectory(server/sim/wind)

if(SQUALL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
