squall_test(scene
  SOURCES edit_test.cpp poses_test.cpp reader_test.cpp schema_test.cpp writer_test.cpp
  PRIVATE squall_scene_yaml)
