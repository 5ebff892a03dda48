squall_library(stages
  SOURCES archive.cpp feed.cpp history.cpp live_stage.cpp playback.cpp recording.cpp stage.cpp
          stages.cpp state_folder.cpp work_thread.cpp
  PUBLIC squall_session squall_prepare squall_backends squall_proto_service
  PRIVATE squall_os spdlog::spdlog)

find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)
squall_library(endpoint
  SOURCES endpoint.cpp transfer_calls.cpp watch_call.cpp
  PUBLIC squall_stages
  PRIVATE spdlog::spdlog ${GRPC_REFLECTION})

squall_program(squall-server
  SOURCES main.cpp
  PRIVATE squall_endpoint squall_command_line squall_os)
