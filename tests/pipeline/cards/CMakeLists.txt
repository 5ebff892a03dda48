squall_test(cards
  SOURCES cards_test.cpp flood_test.cpp
  PRIVATE squall_backends squall_bake squall_builtin squall_cards squall_export squall_flood
          squall_import squall_prepare squall_session)
add_dependencies(cards_test squall)
