squall_test(import
  SOURCES artists_files_test.cpp
  PRIVATE squall_import squall_image)
