squall_test(service
  SOURCES codec_test.cpp failover_test.cpp throttle_test.cpp
  PRIVATE squall_stages)
