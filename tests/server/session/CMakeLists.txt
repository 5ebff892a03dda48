squall_test(session
  SOURCES damage_test.cpp golden_test.cpp player_test.cpp recorder_test.cpp verify_test.cpp
  PRIVATE squall_backends squall_builtin squall_prepare squall_session)
