find_package(PNG REQUIRED)
squall_library(flood
  SOURCES flood_files.cpp image_file.cpp
  PUBLIC squall_image
  PRIVATE squall_os PNG::PNG PkgConfig::stb)
