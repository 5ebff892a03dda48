squall_test(assets
  SOURCES model_test.cpp
  PRIVATE squall_assets squall_image)
