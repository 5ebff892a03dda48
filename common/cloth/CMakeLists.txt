squall_library(cloth_pattern
  SOURCES anchors.cpp joints.cpp model_sheet.cpp nearest.cpp pattern.cpp pins.cpp sheet.cpp
          springs.cpp subdivide.cpp
  PUBLIC squall_bend squall_level)
