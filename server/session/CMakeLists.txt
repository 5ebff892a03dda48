find_package(SQLite3 REQUIRED)
squall_library(session
  SOURCES chunk.cpp comparison.cpp copy.cpp database.cpp expectations.cpp
          format.cpp output_file.cpp player.cpp receivers.cpp recorder.cpp records.cpp rows.cpp session.cpp
          session_writer.cpp substitute.cpp verify.cpp
  PUBLIC squall_sim squall_proto_session Threads::Threads
  PRIVATE SQLite::SQLite3 PkgConfig::zstd PkgConfig::xxhash)
target_compile_definitions(squall_session PRIVATE SQUALL_VERSION="${PROJECT_VERSION}")
