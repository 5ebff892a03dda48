# What shapes the wind across a level. The server and the windows work it out from the same states.
squall_library(level
  SOURCES far_motor.cpp hull.cpp level_assets.cpp shelter.cpp surroundings.cpp terrain.cpp
  PUBLIC squall_assets squall_math squall_proto_frame squall_scene)
