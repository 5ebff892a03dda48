# Making, reading and writing models share one program, because their tests use one another.
squall_test(models
  SOURCES artists_files_test.cpp ../builtin/builtin_test.cpp
  PRIVATE squall_builtin squall_image squall_import squall_proto_scene)
