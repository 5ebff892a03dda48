squall_test(world
  SOURCES disintegration_test.cpp effects_test.cpp every_field_test.cpp world_test.cpp
  PRIVATE squall_backends squall_crumble_pattern squall_frame squall_prepare squall_session)
