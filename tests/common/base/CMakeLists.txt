squall_test(base SOURCES isolate_test.cpp os_test.cpp text_test.cpp)
