squall_test(bake
  SOURCES bake_test.cpp
  PRIVATE squall_bake squall_builtin squall_import)
