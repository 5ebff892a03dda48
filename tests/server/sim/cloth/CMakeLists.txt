squall_test(cloth
  SOURCES pattern_test.cpp physics_test.cpp state_test.cpp worn_test.cpp
  PRIVATE squall_backends squall_export squall_prepare squall_session)
