squall_library(crumble_pattern
  SOURCES pattern.cpp surface_points.cpp
  PUBLIC squall_bend)
