squall_test(level
  SOURCES shelter_test.cpp terrain_test.cpp weather_test.cpp
  PRIVATE squall_backends squall_image squall_prepare squall_session)
