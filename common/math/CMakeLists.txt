squall_library(math
  SOURCES ambient.cpp
  PUBLIC glm::glm)
