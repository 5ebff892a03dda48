# What receivers see of the wind.
squall_library(wind_field
  SOURCES wind_field.cpp wind_views.cpp twins/sampler_twin.cpp
  PUBLIC squall_level squall_math squall_proto_frame
  PRIVATE squall_simd)

# The dynamic wind, with no knowledge of scenes.
squall_library(wind_volume
  SOURCES barriers.cpp cell_box.cpp kernels.cpp motor_stamp.cpp pressure.cpp saved_volume.cpp
          volume.cpp
          twins/cell_twins.cpp twins/motor_twin.cpp twins/pressure_twins.cpp
          twins/scatter_twins.cpp
  PUBLIC squall_compute squall_proto_wind_state
  PRIVATE squall_simd)

squall_library(wind
  SOURCES changing_weather.cpp climate.cpp motor.cpp obstacle_set.cpp placement.cpp wind_system.cpp
  PUBLIC squall_system squall_wind_field squall_wind_volume)

# Highway has each twin include itself once for every target.
set_source_files_properties(
  twins/cell_twins.cpp twins/motor_twin.cpp twins/pressure_twins.cpp twins/sampler_twin.cpp
  twins/scatter_twins.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The plain kernels are the scalar reference that the twins are tested and timed against.
set_source_files_properties(kernels.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
