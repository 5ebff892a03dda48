squall_test(assets
  SOURCES asset_test.cpp bitmap_test.cpp clip_test.cpp model_test.cpp
  PRIVATE squall_assets squall_image)
