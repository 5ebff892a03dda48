find_package(OpenSSL 3 REQUIRED)
squall_library(access
  SOURCES access_folder.cpp certificate.cpp invitation.cpp
  PUBLIC squall_base squall_proto_service
  PRIVATE squall_os OpenSSL::SSL)
