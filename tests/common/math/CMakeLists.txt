squall_test(math SOURCES exact_test.cpp noise_test.cpp PRIVATE squall_math)
