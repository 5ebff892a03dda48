# The only client code that includes gRPC.
squall_library(connection
  SOURCES connection.cpp
  PUBLIC squall_base squall_proto_service
  PRIVATE squall_assets)

squall_library(link
  SOURCES link.cpp scene_mirror.cpp watcher.cpp worker.cpp
  PUBLIC squall_connection squall_scene squall_assets Threads::Threads)
