squall_test(world
  SOURCES every_field_test.cpp world_test.cpp
  PRIVATE squall_backends squall_prepare squall_session)
