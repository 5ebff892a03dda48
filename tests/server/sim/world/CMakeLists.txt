squall_test(world
  SOURCES effects_test.cpp every_field_test.cpp world_test.cpp
  PRIVATE squall_backends squall_prepare squall_session)
