# What receivers see of the wind.
squall_library(wind_field
  SOURCES volume_snapshot.cpp wind_field.cpp
  PUBLIC squall_math squall_proto_frame)
