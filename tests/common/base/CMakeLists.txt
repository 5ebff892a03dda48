squall_test(base SOURCES os_test.cpp text_test.cpp)
