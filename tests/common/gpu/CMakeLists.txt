squall_test(gpu SOURCES gpu_test.cpp PRIVATE squall_gpu)
